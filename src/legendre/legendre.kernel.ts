// Legendre transforms of one wavenumber, as small matrix products. recurrence.ts has the mathematics.
//
//   polynomials   [block][l][8 rings] doubles
//   coefficients  [degree][column] complex, from degree m
//   folded        [column][l] halves: the weights of p_l in the symmetric and the antisymmetric part
//   Fourier data  [column] halves, at the address that `slots` gives for each ring
//
// A tile is four rings by two halves. With its six operands it fills the sixteen SIMD registers.

import { addMul, both, mul, PAIR, sub } from "../wasm/simd.kernel.js";

/** Bytes: a symmetric and an antisymmetric complex number; one l of a block; one l of the recurrence. */
const HALVES: usize = 32;
const BLOCK_ROW: usize = 64;
const TERM: usize = 40;

function nextPolynomial(a: v128, d: v128, muSquared: v128, value: v128, previous: v128): v128 {
  return sub(mul(mul(a, sub(muSquared, d)), value), previous);
}

export function generatePolynomials(
  polynomials: usize,
  terms: usize,
  count: usize,
  starts: usize,
  seeds: usize,
  muSquared: usize,
  blocks: usize,
): void {
  for (let block: usize = 0; block < blocks; block++) {
    const seed = seeds + 2 * BLOCK_ROW * block;
    const mu = muSquared + BLOCK_ROW * block;
    const start = load<usize>(starts + 4 * block);
    const end = polynomials + (block + 1) * count * BLOCK_ROW;
    let previous0 = v128.load(seed);
    let previous1 = v128.load(seed, 16);
    let previous2 = v128.load(seed, 32);
    let previous3 = v128.load(seed, 48);
    let value0 = v128.load(seed, 64);
    let value1 = v128.load(seed, 80);
    let value2 = v128.load(seed, 96);
    let value3 = v128.load(seed, 112);
    let term = terms + start * TERM;
    for (let out = end - (count - start) * BLOCK_ROW; out < end; out += BLOCK_ROW, term += TERM) {
      const a = v128.load64_splat(term);
      const d = v128.load64_splat(term, 8);
      v128.store(out, value0);
      v128.store(out, value1, 16);
      v128.store(out, value2, 32);
      v128.store(out, value3, 48);
      const next0 = nextPolynomial(a, d, v128.load(mu), value0, previous0);
      const next1 = nextPolynomial(a, d, v128.load(mu, 16), value1, previous1);
      const next2 = nextPolynomial(a, d, v128.load(mu, 32), value2, previous2);
      const next3 = nextPolynomial(a, d, v128.load(mu, 48), value3, previous3);
      previous0 = value0;
      previous1 = value1;
      previous2 = value2;
      previous3 = value3;
      value0 = next0;
      value1 = next1;
      value2 = next2;
      value3 = next3;
    }
  }
}

/** Coefficients of P(m, n) to weights of p_l. */
export function fold(
  folded: usize,
  coefficients: usize,
  stride: usize,
  columns: usize,
  terms: usize,
  count: usize,
): void {
  for (let column: usize = 0; column < columns; column++) {
    let source = coefficients + column * PAIR;
    let below = v128.load(source);
    for (let term = terms; term < terms + count * TERM; term += TERM, folded += HALVES) {
      const middle = v128.load(source + stride);
      source += 2 * stride;
      const above = v128.load(source);
      v128.store(folded, addMul(mul(v128.load64_splat(term, 24), below), v128.load64_splat(term, 32), above));
      v128.store(folded, mul(v128.load64_splat(term, 16), middle), 16);
      below = above;
    }
  }
}

/** The transpose of `fold`. It also clears degree m − 1, which differences in n read. */
export function unfold(
  coefficients: usize,
  stride: usize,
  columns: usize,
  folded: usize,
  terms: usize,
  count: usize,
): void {
  for (let column: usize = 0; column < columns; column++) {
    let out = coefficients + column * PAIR;
    let carried = both(0);
    v128.store(out - stride, carried);
    for (let term = terms; term < terms + count * TERM; term += TERM, folded += HALVES, out += 2 * stride) {
      const symmetric = v128.load(folded);
      v128.store(out, addMul(carried, v128.load64_splat(term, 24), symmetric));
      v128.store(out + stride, mul(v128.load64_splat(term, 16), v128.load(folded, 16)));
      carried = mul(v128.load64_splat(term, 32), symmetric);
    }
  }
}

function storeHalves(address: usize, symmetric: v128, antisymmetric: v128): void {
  v128.store(address, symmetric);
  v128.store(address, antisymmetric, 16);
}

function synthesiseTile(slots: usize, offset: usize, polynomial: usize, weight: usize, end: usize): void {
  let even0 = both(0);
  let even1 = both(0);
  let even2 = both(0);
  let even3 = both(0);
  let odd0 = both(0);
  let odd1 = both(0);
  let odd2 = both(0);
  let odd3 = both(0);
  for (; weight < end; weight += HALVES, polynomial += BLOCK_ROW) {
    const even = v128.load(weight);
    const odd = v128.load(weight, 16);
    const p0 = v128.load64_splat(polynomial);
    const p1 = v128.load64_splat(polynomial, 8);
    const p2 = v128.load64_splat(polynomial, 16);
    const p3 = v128.load64_splat(polynomial, 24);
    even0 = addMul(even0, p0, even);
    even1 = addMul(even1, p1, even);
    even2 = addMul(even2, p2, even);
    even3 = addMul(even3, p3, even);
    odd0 = addMul(odd0, p0, odd);
    odd1 = addMul(odd1, p1, odd);
    odd2 = addMul(odd2, p2, odd);
    odd3 = addMul(odd3, p3, odd);
  }
  storeHalves(load<usize>(slots) + offset, even0, odd0);
  storeHalves(load<usize>(slots, 4) + offset, even1, odd1);
  storeHalves(load<usize>(slots, 8) + offset, even2, odd2);
  storeHalves(load<usize>(slots, 12) + offset, even3, odd3);
}

function analyseTile(slots: usize, offset: usize, polynomial: usize, weight: usize, end: usize): void {
  const slot0 = load<usize>(slots) + offset;
  const slot1 = load<usize>(slots, 4) + offset;
  const slot2 = load<usize>(slots, 8) + offset;
  const slot3 = load<usize>(slots, 12) + offset;
  const even0 = v128.load(slot0);
  const even1 = v128.load(slot1);
  const even2 = v128.load(slot2);
  const even3 = v128.load(slot3);
  const odd0 = v128.load(slot0, 16);
  const odd1 = v128.load(slot1, 16);
  const odd2 = v128.load(slot2, 16);
  const odd3 = v128.load(slot3, 16);
  for (; weight < end; weight += HALVES, polynomial += BLOCK_ROW) {
    const p0 = v128.load64_splat(polynomial);
    const p1 = v128.load64_splat(polynomial, 8);
    const p2 = v128.load64_splat(polynomial, 16);
    const p3 = v128.load64_splat(polynomial, 24);
    v128.store(weight, addMul(addMul(addMul(addMul(v128.load(weight), p0, even0), p1, even1), p2, even2), p3, even3));
    v128.store(
      weight,
      addMul(addMul(addMul(addMul(v128.load(weight, 16), p0, odd0), p1, odd1), p2, odd2), p3, odd3),
      16,
    );
  }
}

/** Visits every tile and column. Rings are summed from the pole, whichever ranks they came from. */
function sweep(
  analysis: bool,
  slots: usize,
  offset: usize,
  tiles: usize,
  folded: usize,
  columns: usize,
  polynomials: usize,
  starts: usize,
  count: usize,
): void {
  for (let tile: usize = 0; tile < tiles; tile++, slots += 16) {
    const block = tile >> 1;
    const start = load<usize>(starts + 4 * block);
    if (analysis && start === count) continue;
    const polynomial = polynomials + (block * count + start) * BLOCK_ROW + (tile & 1) * 32;
    for (let column: usize = 0; column < columns; column++) {
      const weight = folded + (column * count + start) * HALVES;
      const end = weight + (count - start) * HALVES;
      if (analysis) inline.always(analyseTile(slots, offset + column * HALVES, polynomial, weight, end));
      else inline.always(synthesiseTile(slots, offset + column * HALVES, polynomial, weight, end));
    }
  }
}

/** Folded coefficients to Fourier data. */
export function sumOverDegrees(
  slots: usize,
  offset: usize,
  tiles: usize,
  folded: usize,
  columns: usize,
  polynomials: usize,
  starts: usize,
  count: usize,
): void {
  inline.always(sweep(false, slots, offset, tiles, folded, columns, polynomials, starts, count));
}

/** Weighted Fourier data to folded coefficients. */
export function sumOverRings(
  slots: usize,
  offset: usize,
  tiles: usize,
  folded: usize,
  columns: usize,
  polynomials: usize,
  starts: usize,
  count: usize,
): void {
  for (let at = folded; at < folded + columns * count * HALVES; at += HALVES) storeHalves(at, both(0), both(0));
  inline.always(sweep(true, slots, offset, tiles, folded, columns, polynomials, starts, count));
}
