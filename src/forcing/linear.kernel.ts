// A forcing that is linear in the state: out += source − rate × old. An entry is a pair of sources and a pair of rates.

import { add, addMul, both, mul, PAIR, sub, subMul } from "../wasm/simd.kernel.js";

const ENTRY: usize = 32;

/** With an `entryStep` of 0, one entry serves every longitude. */
export function addLinear(out: usize, old: usize, entries: usize, entryStep: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += PAIR, entries += entryStep) {
    const tendency = subMul(v128.load(entries), v128.load(entries, 16), v128.load(old + at));
    v128.store(out + at, add(v128.load(out + at), tendency));
  }
}

/** The northern half of one pair and the southern half of another. */
function lanes(north: usize, south: usize): v128 {
  return v128.shuffle<f64>(v128.load(north), v128.load(south), 0, 3);
}

/** The same with entries tabulated at the surface pressures (1, 2, ... nodes) × spacing, and interpolated. */
export function addTabulated(
  out: usize,
  old: usize,
  table: usize,
  ps: usize,
  bytes: usize,
  nodes: f64,
  spacing: f64,
): void {
  for (let at: usize = 0; at < bytes; at += PAIR) {
    const position = sub(mul(v128.load(ps + at), both(1 / spacing)), both(1));
    // In this order a NaN becomes node 0.
    const node = f64x2.floor(f64x2.pmin(both(nodes - 2), f64x2.pmax(both(0), position)));
    const fraction = sub(position, node);
    const index = i32x4.trunc_sat_f64x2_s_zero(node);
    const north = table + ENTRY * i32x4.extract_lane(index, 0);
    const south = table + ENTRY * i32x4.extract_lane(index, 1);
    const value = v128.load(old + at);
    const low = subMul(lanes(north, south), lanes(north + 16, south + 16), value);
    const high = subMul(lanes(north + 32, south + 32), lanes(north + 48, south + 48), value);
    v128.store(out + at, add(v128.load(out + at), addMul(low, fraction, sub(high, low))));
  }
}
