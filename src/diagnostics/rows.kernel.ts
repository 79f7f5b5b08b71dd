// Row arithmetic that output needs at every record.

import { exp, log } from "../wasm/functions.kernel.js";
import { add, addMul, both, firsts, mul, PAIR, seconds } from "../wasm/simd.kernel.js";

/** out = scale x + an offset for each hemisphere */
export function scaleRow(out: usize, x: usize, bytes: usize, scale: f64, north: f64, south: f64): void {
  const offset = f64x2(north, south);
  for (let at: usize = 0; at < bytes; at += PAIR) v128.store(out + at, addMul(offset, both(scale), v128.load(x + at)));
}

/** Stores the sum of a b c over the longitudes, north and south. */
export function sumProducts(out: usize, a: usize, b: usize, c: usize, bytes: usize): void {
  let even = both(0);
  let odd = both(0);
  for (let at: usize = 0; at < bytes; at += 2 * PAIR) {
    even = addMul(even, mul(v128.load(a + at), v128.load(b + at)), v128.load(c + at));
    odd = addMul(odd, mul(v128.load(a + at, 16), v128.load(b + at, 16)), v128.load(c + at, 16));
  }
  v128.store(out, add(even, odd));
}

/** Stores the largest a² + b², north and south. */
export function largestSquare(out: usize, a: usize, b: usize, bytes: usize): void {
  let peak = both(0);
  for (let at: usize = 0; at < bytes; at += PAIR) {
    const first = v128.load(a + at);
    const second = v128.load(b + at);
    peak = f64x2.pmax(peak, addMul(mul(first, first), second, second));
  }
  v128.store(out, peak);
}

export function divideRows(out: usize, a: usize, b: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += PAIR) v128.store(out + at, f64x2.div(v128.load(a + at), v128.load(b + at)));
}

/** out = x (base/unit)^power */
export function timesPower(out: usize, x: usize, base: usize, bytes: usize, unit: f64, power: f64): void {
  for (let at: usize = 0; at < bytes; at += PAIR) {
    const exponent = mul(both(power), inline.always(log(mul(v128.load(base + at), both(1 / unit)))));
    v128.store(out + at, mul(v128.load(x + at), inline.always(exp(exponent))));
  }
}

/** Splits a row into its two latitudes, as big-endian singles. */
export function encodeSingles(north: usize, south: usize, row: usize, bytes: usize): void {
  for (const end = row + bytes; row < end; row += 2 * PAIR, north += 8, south += 8) {
    const west = f32x4.demote_f64x2_zero(v128.load(row));
    const east = f32x4.demote_f64x2_zero(v128.load(row, 16));
    const sorted = v128.shuffle<u8>(west, east, 3, 2, 1, 0, 19, 18, 17, 16, 7, 6, 5, 4, 23, 22, 21, 20);
    v128.store64_lane(north, sorted, 0);
    v128.store64_lane(south, sorted, 1);
  }
}

function bigEndian(pair: v128): v128 {
  return v128.shuffle<u8>(pair, pair, 7, 6, 5, 4, 3, 2, 1, 0, 15, 14, 13, 12, 11, 10, 9, 8);
}

export function encodeDoubles(north: usize, south: usize, row: usize, bytes: usize): void {
  for (const end = row + bytes; row < end; row += 2 * PAIR, north += PAIR, south += PAIR) {
    v128.store(north, bigEndian(firsts(v128.load(row), v128.load(row, 16))));
    v128.store(south, bigEndian(seconds(v128.load(row), v128.load(row, 16))));
  }
}
