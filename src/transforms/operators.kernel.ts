// Linear operators on the coefficients of one wavenumber. Each array is an address and the bytes between degrees.
// Degrees are the inner loop, since shallow water has a single column.
//
// A stencil has four doubles for each degree: −z and z, which multiply by iz once a complex number's parts are
// swapped, and the weights of degrees n − 1 and n + 1, which make the derivative in latitude.

import { add, addMul, both, mul, PAIR, sub, swapped } from "../wasm/simd.kernel.js";

const STENCIL: usize = 32;

function alongLongitude(stencil: usize, x: usize): v128 {
  return mul(v128.load(stencil), swapped(v128.load(x)));
}

function alongLatitude(stencil: usize, x: usize, stride: usize): v128 {
  const below = mul(v128.load64_splat(stencil, 16), v128.load(x - stride));
  return addMul(below, v128.load64_splat(stencil, 24), v128.load(x + stride));
}

/** Curl and divergence of a vector, or the wind of vorticity and divergence: the two differ only in the stencil. */
export function applyVectorStencil(
  out: usize,
  outStride: usize,
  x: usize,
  stride: usize,
  columns: usize,
  degrees: usize,
  stencils: usize,
): void {
  const second = columns * PAIR;
  const end = stencils + degrees * STENCIL;
  for (let column: usize = 0; column < second; column += PAIR) {
    for (
      let to = out + column, east = x + column, stencil = stencils;
      stencil < end;
      to += outStride, east += stride, stencil += STENCIL
    ) {
      const north = east + second;
      const first = sub(alongLongitude(stencil, north), inline.always(alongLatitude(stencil, east, stride)));
      v128.store(to + second, add(alongLongitude(stencil, east), inline.always(alongLatitude(stencil, north, stride))));
      v128.store(to, first);
    }
  }
}

/** out = −∇·x */
export function convergence(
  out: usize,
  outStride: usize,
  x: usize,
  stride: usize,
  columns: usize,
  degrees: usize,
  stencils: usize,
): void {
  const second = columns * PAIR;
  const end = stencils + degrees * STENCIL;
  for (let column: usize = 0; column < second; column += PAIR) {
    for (
      let to = out + column, east = x + column, stencil = stencils;
      stencil < end;
      to += outStride, east += stride, stencil += STENCIL
    ) {
      v128.store(
        to,
        f64x2.neg(add(alongLongitude(stencil, east), inline.always(alongLatitude(stencil, east + second, stride)))),
      );
    }
  }
}

export function gradient(
  out: usize,
  outStride: usize,
  x: usize,
  stride: usize,
  columns: usize,
  degrees: usize,
  stencils: usize,
): void {
  const second = columns * PAIR;
  const end = stencils + degrees * STENCIL;
  for (let column: usize = 0; column < second; column += PAIR) {
    for (
      let to = out + column, from = x + column, stencil = stencils;
      stencil < end;
      to += outStride, from += stride, stencil += STENCIL
    ) {
      v128.store(to, alongLongitude(stencil, from));
      v128.store(to + second, inline.always(alongLatitude(stencil, from, stride)));
    }
  }
}

export function copyColumns(
  out: usize,
  outStride: usize,
  x: usize,
  stride: usize,
  columns: usize,
  degrees: usize,
): void {
  for (; columns > 0; columns--, out += PAIR, x += PAIR) {
    const end = x + degrees * stride;
    for (let to = out, from = x; from < end; to += outStride, from += stride) v128.store(to, v128.load(from));
  }
}

/** out += scale × factor(n) × x. With an `xStep` of 0, one column of x goes to every column of out. */
export function addColumns(
  out: usize,
  outStride: usize,
  x: usize,
  stride: usize,
  xStep: usize,
  columns: usize,
  degrees: usize,
  factors: usize,
  scale: f64,
): void {
  const end = factors + degrees * 8;
  for (; columns > 0; columns--, out += PAIR, x += xStep) {
    for (let to = out, from = x, factor = factors; factor < end; to += outStride, from += stride, factor += 8) {
      v128.store(to, addMul(v128.load(to), mul(both(scale), v128.load64_splat(factor)), v128.load(from)));
    }
  }
}

/** out = Σ weight(k) x(k), one column from many. */
export function sumColumns(
  out: usize,
  outStride: usize,
  x: usize,
  stride: usize,
  columns: usize,
  degrees: usize,
  weights: usize,
): void {
  for (; degrees > 0; degrees--, out += outStride, x += stride) {
    let total = both(0);
    for (let k: usize = 0; k < columns; k++)
      total = addMul(total, v128.load64_splat(weights + 8 * k), v128.load(x + k * PAIR));
    v128.store(out, total);
  }
}
