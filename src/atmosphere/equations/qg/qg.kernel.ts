// Quasi-geostrophy in spectral space.

import { plus, scaled } from "../../../kernels/complex.kernel.js";
import { type ByDegree, type Int, range } from "../../../kernels/language.js";
import {
  at,
  type Coefficients,
  degrees,
  levelsOf,
  set,
  sliceOf,
  type Wave,
} from "../../../transforms/coefficients.kernel.js";

/** Multiplication by c + s sin φ: the factors of x(n), ε(n) x(n−1) and ε(n+1) x(n+1). */
export interface Multiplier {
  readonly here: ByDegree;
  readonly below: ByDegree;
  readonly above: ByDegree;
}

export function addMultiplied(out: Coefficients, x: Coefficients, scale: number, by: Multiplier, wave: Wave): void {
  const { m, epsilon } = wave;
  for (const k of levelsOf(out)) {
    const [total, given] = [sliceOf(out, wave, k), sliceOf(x, wave, k)];
    for (const n of degrees(wave)) {
      const sides = plus(
        scaled(by.below[n] * epsilon[n - m], at(given, n - 1)),
        scaled(by.above[n] * epsilon[n - m + 1], at(given, n + 1)),
      );
      set(total, n, plus(at(total, n), scaled(scale, plus(sides, scaled(by.here[n], at(given, n))))));
    }
  }
}

/**
 * Solves L D Lᵀ x = b in place for each mode, where L links degrees two apart. The real part of `factors` holds 1/D,
 * and the imaginary part L's entry in that row.
 */
export function solveBanded(x: Coefficients, factors: Coefficients, truncation: Int, wave: Wave): void {
  for (const mode of levelsOf(x)) {
    const { re, im } = sliceOf(x, wave, mode);
    const { re: inversePivots, im: links } = sliceOf(factors, wave, mode);
    const eliminate = (n: Int, from: Int, link: number): void => {
      re[n] -= link * re[from];
      im[n] -= link * im[from];
    };
    for (const n of range(wave.m + 2, truncation + 1)) eliminate(n, n - 2, links[n]);
    for (const n of degrees(wave)) set({ re, im }, n, scaled(inversePivots[n], at({ re, im }, n)));
    for (const j of range(0, truncation - 1 - wave.m))
      eliminate(truncation - 2 - j, truncation - j, links[truncation - j]);
  }
}
