// Linear operators on the coefficients of one wavenumber.

import { type Complex, minus, minusI, plus, plusI, scaled } from "../kernels/complex.kernel.js";
import { type ByDegree, type DoubleLanes, type Doubles, type Int, range } from "../kernels/language.js";
import {
  at,
  type Coefficients,
  type ComplexSlice,
  degrees,
  levelsOf,
  set,
  sliceOf,
  type Wave,
} from "./coefficients.kernel.js";

/** A derivative: the factor of im c(n), and those of ε(n) c(n−1) and ε(n+1) c(n+1). */
export interface Stencil {
  readonly zonal: ByDegree;
  readonly below: ByDegree;
  readonly above: ByDegree;
}

interface Derivatives {
  /** To be multiplied by i. */
  zonal(x: ComplexSlice): Complex;
  meridional(x: ComplexSlice): Complex;
}

function derivativesAt(stencil: Stencil, { m, epsilon }: Wave, n: Int): Derivatives {
  const zonal = m * stencil.zonal[n];
  const below = stencil.below[n] * epsilon[n - m];
  const above = stencil.above[n] * epsilon[n - m + 1];
  return {
    zonal: (x) => scaled(zonal, at(x, n)),
    meridional: (x) => plus(scaled(below, at(x, n - 1)), scaled(above, at(x, n + 1))),
  };
}

/** Curl and divergence of a vector, or the wind of vorticity and divergence: the two differ only in the stencil. */
export function curlAndDivergenceAt(u: ComplexSlice, v: ComplexSlice, stencil: Stencil, wave: Wave, n: Int): Complex[] {
  const { zonal, meridional } = derivativesAt(stencil, wave, n);
  return [scaled(-1, minusI(meridional(u), zonal(v))), plusI(meridional(v), zonal(u))];
}

export function applyVectorStencil(
  first: Coefficients,
  second: Coefficients,
  east: Coefficients,
  north: Coefficients,
  stencil: Stencil,
  wave: Wave,
): void {
  "differentiable";
  for (const k of levelsOf(first)) {
    const [curl, divergence, u, v] = [first, second, east, north].map((field) => sliceOf(field, wave, k));
    for (const n of degrees(wave)) {
      const results = curlAndDivergenceAt(u, v, stencil, wave, n);
      set(curl, n, results[0]);
      set(divergence, n, results[1]);
    }
  }
}

/** out = −∇·(east, north) */
export function convergence(
  out: Coefficients,
  east: Coefficients,
  north: Coefficients,
  stencil: Stencil,
  wave: Wave,
): void {
  "differentiable";
  for (const k of levelsOf(out)) {
    const [result, u, v] = [out, east, north].map((field) => sliceOf(field, wave, k));
    for (const n of degrees(wave)) {
      const { zonal, meridional } = derivativesAt(stencil, wave, n);
      set(result, n, scaled(-1, plusI(meridional(v), zonal(u))));
    }
  }
}

export function gradient(east: Coefficients, north: Coefficients, x: Coefficients, stencil: Stencil, wave: Wave): void {
  "differentiable";
  for (const k of levelsOf(x)) {
    const [u, v, field] = [east, north, x].map((each) => sliceOf(each, wave, k));
    for (const n of degrees(wave)) {
      const { zonal, meridional } = derivativesAt(stencil, wave, n);
      const [along, across] = [zonal(field), meridional(field)];
      set(u, n, { re: -along.im, im: along.re });
      set(v, n, across);
    }
  }
}

/** out = factor(n) x */
export function scaleCoefficients(out: Coefficients, x: Coefficients, factors: ByDegree, wave: Wave): void {
  "differentiable";
  for (const k of levelsOf(out)) {
    const [result, given] = [sliceOf(out, wave, k), sliceOf(x, wave, k)];
    for (const n of degrees(wave)) set(result, n, scaled(factors[n], at(given, n)));
  }
}

/** out += scale × factor(n) × x */
export function addCoefficients(
  out: Coefficients,
  x: Coefficients,
  scale: number,
  factors: ByDegree,
  wave: Wave,
): void {
  "differentiable";
  for (const k of levelsOf(out)) {
    const [total, given] = [sliceOf(out, wave, k), sliceOf(x, wave, k)];
    for (const n of degrees(wave)) set(total, n, plus(at(total, n), scaled(scale * factors[n], at(given, n))));
  }
}

export function addFromBelow(out: Coefficients, x: Coefficients, factors: ByDegree, wave: Wave): void {
  "differentiable";
  for (const above of range(1, out.count)) {
    const [total, given] = [sliceOf(out, wave, out.count - 1 - above), sliceOf(x, wave, out.count - above)];
    for (const n of degrees(wave)) set(total, n, plus(at(total, n), scaled(factors[n], at(given, n))));
  }
}

export function mixLevels(out: Coefficients, x: Coefficients, matrix: Doubles, factors: ByDegree, wave: Wave): void {
  for (const k of levelsOf(out))
    for (const n of degrees(wave))
      set(sliceOf(out, wave, k), n, scaled(factors[n], weightedSum(x, matrix.from(k * x.count), wave, n)));
}

function weightedSum(x: Coefficients, weights: Doubles, wave: Wave, n: Int): Complex {
  let re: DoubleLanes = 0;
  let im: DoubleLanes = 0;
  for (const k of levelsOf(x)) {
    const term = scaled(weights[k], at(sliceOf(x, wave, k), n));
    re += term.re;
    im += term.im;
  }
  return { re, im };
}

/** out −= rate(k) x */
export function subtractByLevel(out: Coefficients, x: Coefficients, rates: Doubles, wave: Wave): void {
  "differentiable";
  for (const k of levelsOf(out)) {
    const [total, given] = [sliceOf(out, wave, k), sliceOf(x, wave, k)];
    const rate = rates[k];
    if (rate !== 0) for (const n of degrees(wave)) set(total, n, minus(at(total, n), scaled(rate, at(given, n))));
  }
}

export function clearCoefficients(out: Coefficients, wave: Wave): void {
  "differentiable";
  for (const k of levelsOf(out)) for (const n of degrees(wave)) set(sliceOf(out, wave, k), n, { re: 0, im: 0 });
}

/** out = Σ weight(k) x(k), one level from many. */
export function sumLevels(out: Coefficients, x: Coefficients, weights: Doubles, wave: Wave): void {
  "differentiable";
  for (const n of degrees(wave)) set(sliceOf(out, wave, 0), n, weightedSum(x, weights, wave, n));
}

/** One level as (real, imaginary) pairs from `start`. Adding 0 removes the sign of a zero, which padding may decide. */
export function packLevel(pairs: Doubles, start: Int, count: Int, x: Coefficients, level: Int, wave: Wave): void {
  const { re, im } = sliceOf(x, wave, level);
  for (const j of range(0, count)) {
    pairs[start + 2 * j] = re[wave.m + j] + 0;
    pairs[start + 2 * j + 1] = im[wave.m + j] + 0;
  }
}

export function unpackLevel(pairs: Doubles, start: Int, count: Int, out: Coefficients, level: Int, wave: Wave): void {
  const { re, im } = sliceOf(out, wave, level);
  for (const j of range(0, count)) {
    re[wave.m + j] = pairs[start + 2 * j];
    im[wave.m + j] = pairs[start + 2 * j + 1];
  }
}

export function meanCoefficients(out: Coefficients, a: Coefficients, b: Coefficients, wave: Wave): void {
  for (const k of levelsOf(out)) {
    const [mean, first, second] = [out, a, b].map((field) => sliceOf(field, wave, k));
    for (const n of degrees(wave)) set(mean, n, scaled(0.5, plus(at(first, n), at(second, n))));
  }
}
