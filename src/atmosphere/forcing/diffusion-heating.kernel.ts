import { type ByDegree, type Doubles, type Int, range } from "../../kernels/language.js";
import { at, type Coefficients, degrees, levelsOf, sliceOf, type Wave } from "../../transforms/coefficients.kernel.js";

/** Sets `out[start + k]` to Σ weight(n) (|ζ|² + |δ|²) on each level k. `terms` has room for them by degree. */
export function weightedPower(
  out: Doubles,
  start: Int,
  { vorticity, divergence }: { vorticity: Coefficients; divergence: Coefficients },
  weights: ByDegree,
  terms: ByDegree,
  wave: Wave,
): void {
  for (const k of levelsOf(vorticity)) {
    for (const n of degrees(wave)) {
      const [a, b] = [vorticity, divergence].map((field) => at(sliceOf(field, wave, k), n));
      terms[n] = weights[n] * (a.re * a.re + a.im * a.im + (b.re * b.re + b.im * b.im));
    }
    let total: number = 0;
    for (const n of range(wave.m, wave.m + wave.length)) total += terms[n];
    out[start + k] = total;
  }
}
