// Complex numbers, and vectors of them as (real, imaginary) pairs.

import { acos, log } from "../../base/math.js";
import type { Complex } from "../../kernels/complex.kernel.js";

export type ComplexVector = Float64Array;

export const modulus = ({ re, im }: Complex): number => Math.sqrt(re * re + im * im);

export function product(a: Complex, b: Complex): Complex {
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
}

export function logarithm(z: Complex): Complex {
  const size = modulus(z);
  return { re: log(size), im: (z.im < 0 ? -1 : 1) * acos(Math.max(-1, Math.min(1, z.re / size))) };
}

export function entry(x: ComplexVector, index: number): Complex {
  return { re: x[2 * index], im: x[2 * index + 1] };
}

/** Σ conj(x) y */
export function inner(x: ComplexVector, y: ComplexVector): Complex {
  let [re, im] = [0, 0];
  for (let i = 0; i < x.length; i += 2) {
    re += x[i] * y[i] + x[i + 1] * y[i + 1];
    im += x[i] * y[i + 1] - x[i + 1] * y[i];
  }
  return { re, im };
}

export const norm = (x: ComplexVector): number => Math.sqrt(inner(x, x).re);

/** y += factor x */
export function addMultiple(y: ComplexVector, { re, im }: Complex, x: ComplexVector): ComplexVector {
  for (let i = 0; i < x.length; i += 2) {
    y[i] += re * x[i] - im * x[i + 1];
    y[i + 1] += re * x[i + 1] + im * x[i];
  }
  return y;
}

export function multiple(factor: Complex, x: ComplexVector): ComplexVector {
  return addMultiple(new Float64Array(x.length), factor, x);
}

export function normalised(x: ComplexVector): ComplexVector {
  return multiple({ re: 1 / (norm(x) || 1), im: 0 }, x);
}
