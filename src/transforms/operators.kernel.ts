// Linear operators on the coefficients of one wavenumber. Each array is an address and the bytes between degrees.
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
  stencil: usize,
): void {
  const second = columns * PAIR;
  for (; degrees > 0; degrees--, out += outStride, x += stride, stencil += STENCIL) {
    for (let at: usize = 0; at < second; at += PAIR) {
      const y = x + second;
      v128.store(out + at, sub(alongLongitude(stencil, y + at), inline.always(alongLatitude(stencil, x + at, stride))));
      v128.store(
        out + second + at,
        add(alongLongitude(stencil, x + at), inline.always(alongLatitude(stencil, y + at, stride))),
      );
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
  stencil: usize,
): void {
  const second = columns * PAIR;
  for (; degrees > 0; degrees--, out += outStride, x += stride, stencil += STENCIL) {
    for (let at: usize = 0; at < second; at += PAIR) {
      const northward = inline.always(alongLatitude(stencil, x + second + at, stride));
      v128.store(out + at, f64x2.neg(add(alongLongitude(stencil, x + at), northward)));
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
  stencil: usize,
): void {
  const second = columns * PAIR;
  for (; degrees > 0; degrees--, out += outStride, x += stride, stencil += STENCIL) {
    for (let at: usize = 0; at < second; at += PAIR) {
      v128.store(out + at, alongLongitude(stencil, x + at));
      v128.store(out + second + at, inline.always(alongLatitude(stencil, x + at, stride)));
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
  for (; degrees > 0; degrees--, out += outStride, x += stride) {
    for (let at: usize = 0; at < columns * PAIR; at += PAIR) v128.store(out + at, v128.load(x + at));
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
  for (; degrees > 0; degrees--, out += outStride, x += stride, factors += 8) {
    const factor = mul(both(scale), v128.load64_splat(factors));
    for (let at = out, source = x; at < out + columns * PAIR; at += PAIR, source += xStep) {
      v128.store(at, addMul(v128.load(at), factor, v128.load(source)));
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
