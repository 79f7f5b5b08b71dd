// Real FFTs of a ring. A row holds (north, south) for each of 2M longitudes; read as M complex elements,
// even longitudes real and odd ones imaginary, it takes a complex FFT of half the length. Elements m and
// M − m then mix with the factor exp(iπm/M), from the table `turns` of (cos, sin).
//
// Fourier data is a symmetric and an antisymmetric half, the second divided by μ as the Legendre kernels want.

import { add, addMul, both, firsts, mul, seconds, sub, subMul } from "../wasm/simd.kernel.js";
import { complexFft, ELEMENT, storeElement } from "./butterflies.kernel.js";

/** Columns fetched ahead at a time. */
const TOUCHED: usize = 8;

/** Wavenumbers m and M − m to their elements, in reverse order: a forward FFT of that is the inverse one. */
function mix(
  mirrored: bool,
  elements: usize,
  m: usize,
  half: usize,
  slots: usize,
  offset: usize,
  turns: usize,
  mu: v128,
): void {
  const slot = load<usize>(slots + 4 * m) + offset;
  const even = v128.load(slot);
  const odd = mul(mu, v128.load(slot, 16));
  let sumRe = firsts(add(even, odd), sub(even, odd));
  let sumIm = seconds(add(even, odd), sub(even, odd));
  let gapRe = sumRe;
  let gapIm = sumIm;
  if (mirrored) {
    const mirrorSlot = load<usize>(slots + 4 * (half - m)) + offset;
    const mirrorEven = v128.load(mirrorSlot);
    const mirrorOdd = mul(mu, v128.load(mirrorSlot, 16));
    const re = firsts(add(mirrorEven, mirrorOdd), sub(mirrorEven, mirrorOdd));
    const im = seconds(add(mirrorEven, mirrorOdd), sub(mirrorEven, mirrorOdd));
    sumRe = add(sumRe, re);
    sumIm = sub(sumIm, im);
    gapRe = sub(gapRe, re);
    gapIm = add(gapIm, im);
  }
  const cos = v128.load64_splat(turns + 16 * m);
  const sin = v128.load64_splat(turns + 16 * m, 8);
  const turnedRe = subMul(mul(gapRe, cos), gapIm, sin);
  const turnedIm = addMul(mul(gapIm, cos), gapRe, sin);
  storeElement(elements + (half - m) * ELEMENT, sub(sumRe, turnedIm), add(sumIm, turnedRe));
  storeElement(elements + m * ELEMENT, add(sumRe, turnedIm), sub(turnedRe, sumIm));
}

function storeFourier(slot: usize, re: v128, im: v128, evenWeight: v128, oddWeight: v128): void {
  const north = firsts(re, im);
  const south = seconds(re, im);
  v128.store(slot, mul(evenWeight, add(north, south)));
  v128.store(slot, mul(oddWeight, sub(north, south)), 16);
}

/** Elements m and M − m to their wavenumbers; `mirrored` when M − m is within the truncation. */
function unmix(
  mirrored: bool,
  elements: usize,
  m: usize,
  half: usize,
  slots: usize,
  offset: usize,
  turns: usize,
  evenWeight: v128,
  oddWeight: v128,
): void {
  const re = v128.load(elements + m * ELEMENT);
  const im = v128.load(elements + m * ELEMENT, 16);
  const mirrorRe = v128.load(elements + (half - m) * ELEMENT);
  const mirrorIm = v128.load(elements + (half - m) * ELEMENT, 16);
  const cos = v128.load64_splat(turns + 16 * m);
  const sin = v128.load64_splat(turns + 16 * m, 8);
  const sumRe = add(re, mirrorRe);
  const sumIm = sub(im, mirrorIm);
  const gapRe = sub(re, mirrorRe);
  const gapIm = add(im, mirrorIm);
  const turnedRe = subMul(mul(gapIm, cos), gapRe, sin);
  const turnedIm = addMul(mul(gapRe, cos), gapIm, sin);
  const slot = load<usize>(slots + 4 * m) + offset;
  inline.always(storeFourier(slot, add(sumRe, turnedRe), sub(sumIm, turnedIm), evenWeight, oddWeight));
  if (mirrored) {
    const mirrorSlot = load<usize>(slots + 4 * (half - m)) + offset;
    const mirrorPart = f64x2.neg(add(sumIm, turnedIm));
    inline.always(storeFourier(mirrorSlot, sub(sumRe, turnedRe), mirrorPart, evenWeight, oddWeight));
  }
}

/**
 * Reads a word of each cache line that the next columns need. WebAssembly has no prefetch, but so short a loop
 * keeps many more misses in flight than `mix` can. The result only keeps the loads from being optimised away.
 */
function touch(slots: usize, truncation: usize, offset: usize, bytes: usize): usize {
  let seen: usize = 0;
  for (let m: usize = 0; m <= truncation; m++) {
    const slot = load<usize>(slots + 4 * m) + offset;
    for (let at = slot; at < slot + bytes; at += 64) seen |= load<usize>(at);
  }
  return seen;
}

// A set-up is seven words: M, T, `turns`, the complex plan, and three work arrays of M + 1 elements.

export function fourierToRows(
  rows: usize,
  rowStride: usize,
  columns: usize,
  slots: usize,
  offset: usize,
  setup: usize,
  sinLat: f64,
): void {
  const half = load<usize>(setup);
  const firstMirrored = half - load<usize>(setup, 4);
  const turns = load<usize>(setup, 8);
  const elements = load<usize>(setup, 16);
  for (; columns > 0; columns--, rows += rowStride, offset += ELEMENT) {
    if (columns % TOUCHED === 0) store<usize>(elements, touch(slots, load<usize>(setup, 4), offset, TOUCHED * ELEMENT));
    const mu = both(sinLat);
    let m: usize = 0;
    for (; m < firstMirrored; m++) inline.always(mix(false, elements, m, half, slots, offset, turns, mu));
    for (; m <= half / 2; m++) inline.always(mix(true, elements, m, half, slots, offset, turns, mu));
    complexFft(rows, elements, load<usize>(setup, 12), load<usize>(setup, 20), load<usize>(setup, 24));
  }
}

/** `weight` is the ring's Gauss weight over 4M, which normalises the whole transform. */
export function rowsToFourier(
  rows: usize,
  rowStride: usize,
  columns: usize,
  slots: usize,
  offset: usize,
  setup: usize,
  sinLat: f64,
  weight: f64,
): void {
  const half = load<usize>(setup);
  const firstMirrored = half - load<usize>(setup, 4);
  const turns = load<usize>(setup, 8);
  const elements = load<usize>(setup, 16);
  for (; columns > 0; columns--, rows += rowStride, offset += ELEMENT) {
    complexFft(elements, rows, load<usize>(setup, 12), load<usize>(setup, 20), load<usize>(setup, 24));
    storeElement(elements + half * ELEMENT, v128.load(elements), v128.load(elements, 16));
    const even = both(weight);
    const odd = both(weight * sinLat);
    let m: usize = 0;
    for (; m < firstMirrored; m++) inline.always(unmix(false, elements, m, half, slots, offset, turns, even, odd));
    for (; m <= half / 2; m++) inline.always(unmix(true, elements, m, half, slots, offset, turns, even, odd));
  }
}
