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

/** Finds each surface pressure among the nodes (1, 2, ... nodes) × spacing: a pair of fractions, then two offsets. */
export function locatePressures(places: usize, ps: usize, bytes: usize, nodes: f64, spacing: f64): void {
  for (const end = ps + bytes; ps < end; ps += PAIR, places += ENTRY) {
    const position = sub(mul(v128.load(ps), both(1 / spacing)), both(1));
    // In this order a NaN becomes node 0.
    const node = f64x2.floor(f64x2.pmin(both(nodes - 2), f64x2.pmax(both(0), position)));
    v128.store(places, sub(position, node));
    v128.store(places, i32x4.trunc_sat_f64x2_s_zero(mul(node, both(32))), 16);
  }
}

/** The tendencies at one node, in the north from one entry and in the south from another. */
function atNode(north: usize, south: usize, old: v128): v128 {
  const northern = subMul(v128.load(north), v128.load(north, 16), old);
  return v128.shuffle<f64>(northern, subMul(v128.load(south), v128.load(south, 16), old), 0, 3);
}

/** `addLinear` with entries tabulated by surface pressure, and interpolated. */
export function addTabulated(out: usize, old: usize, table: usize, places: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += PAIR, places += ENTRY) {
    const north = table + load<usize>(places, 16);
    const south = table + load<usize>(places, 20);
    const value = v128.load(old + at);
    const low = inline.always(atNode(north, south, value));
    const high = inline.always(atNode(north + ENTRY, south + ENTRY, value));
    v128.store(out + at, add(v128.load(out + at), addMul(low, v128.load(places), sub(high, low))));
  }
}
