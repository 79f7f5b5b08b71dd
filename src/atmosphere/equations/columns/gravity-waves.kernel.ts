// The gravity-wave solve of one wavenumber. The equations are dδ/dt = N + L G X and dX/dt = N − H δ, with G X and
// H δ averaged over the old and the new level. On entry `next` holds the step without those terms, δ* and X*.
// With L = −∇², h = τ/2, the damping factors c, and s = δ⁻ + δ⁺:
//
//   (I + h² L c_u G c_x H) s = δ⁻ + δ* + h L c_u G (X⁻ + X*),      δ⁺ = s − δ⁻,      X⁺ = X* − h c_x H s.

import { type Complex, entryOf, minus, plus, scaled, setEntry } from "../../../kernels/complex.kernel.js";
import {
  type ActiveDoubles,
  type ByDegree,
  type Doubles,
  doubleAccumulators,
  type Int,
  range,
  unrolled,
} from "../../../kernels/language.js";
import type { StepSpan } from "../../../timestep/leapfrog.js";
import { dampingOf, type Step } from "../../../timestep/leapfrog.kernel.js";
import {
  at,
  type Coefficients,
  degrees,
  levelsOf,
  set,
  sliceOf,
  type Wave,
} from "../../../transforms/coefficients.kernel.js";

/** Rows of a matrix that are summed side by side. */
const GROUP = 4;

/**
 * A sum over the levels on one side of the diagonal, such as a hydrostatic integral: entry (k, j) there is
 * `rows[k] × columns[j]`. A running sum then takes the place of a matrix product.
 */
export interface Triangle {
  readonly rows: Doubles;
  readonly columns: Doubles;
}

/** A semiseparable matrix, padded with zeros to a square of `size`. */
export interface Coupling {
  readonly size: Int;
  readonly diagonal: Doubles;
  readonly lower: Triangle;
  readonly upper: Triangle;
}

export interface Matrices {
  readonly g: Coupling;
  readonly h: Coupling;
  /** [group of rows][column][row of the group], with a table by degree for each entry, `stride` apart. */
  readonly inverse: Doubles;
  readonly stride: Int;
  readonly laplacian: ByDegree;
  /** Two columns of complex numbers to work in, in whole groups. */
  readonly given: ActiveDoubles;
  readonly result: ActiveDoubles;
}

function applyCoupling(out: Doubles, { size, diagonal, lower, upper }: Coupling, x: Doubles): void {
  const addTriangle = ({ rows, columns }: Triangle, levelAt: (i: Int) => Int, start: (k: Int) => Complex): void => {
    const sums = doubleAccumulators(2);
    for (const i of range(0, size)) {
      const k = levelAt(i);
      setEntry(out, k, plus(start(k), scaled(rows[k], { re: sums[0], im: sums[1] })));
      const term = scaled(columns[k], entryOf(x, k));
      sums[0] += term.re;
      sums[1] += term.im;
    }
  };
  const [downward, upward] = [(i: Int): Int => i, (i: Int): Int => size - 1 - i];
  addTriangle(lower, downward, (k) => scaled(diagonal[k], entryOf(x, k)));
  addTriangle(upper, upward, (k) => entryOf(out, k));
}

function applyInverse(out: Doubles, { inverse, stride }: Matrices, n: Int, x: Doubles, levels: Int): void {
  for (const first of range(0, levels, GROUP)) {
    const [re, im] = [doubleAccumulators(GROUP), doubleAccumulators(GROUP)];
    const start = first * levels;
    for (const j of range(0, levels)) {
      const value = entryOf(x, j);
      for (const row of unrolled(GROUP)) {
        const term = scaled(inverse[(start + GROUP * j) * stride + row * stride + n], value);
        re[row] += term.re;
        im[row] += term.im;
      }
    }
    for (const row of unrolled(GROUP)) setEntry(out, first + row, { re: re[row], im: im[row] });
  }
}

export function solveColumns(
  divergence: Step,
  x: Step,
  matrices: Matrices,
  { halfSpan, damping }: StepSpan,
  wave: Wave,
): void {
  "differentiable";
  const { g, h, laplacian, given, result } = matrices;
  for (const n of degrees(wave)) {
    const of = (field: Coefficients, k: Int): Complex => at(sliceOf(field, wave, k), n);
    const push = halfSpan * laplacian[n] * dampingOf(damping, divergence.next, 0)[n];
    for (const k of levelsOf(x.next)) setEntry(given, k, plus(of(x.old, k), of(x.next, k)));
    applyCoupling(result, g, given);
    for (const k of levelsOf(divergence.next)) {
      const forced = plus(plus(of(divergence.old, k), of(divergence.next, k)), scaled(push, entryOf(result, k)));
      setEntry(result, k, forced);
    }
    applyInverse(given, matrices, n, result, divergence.next.count);
    for (const k of levelsOf(divergence.next))
      set(sliceOf(divergence.next, wave, k), n, minus(entryOf(given, k), of(divergence.old, k)));
    applyCoupling(result, h, given);
    for (const k of levelsOf(x.next)) {
      const pull = halfSpan * dampingOf(damping, x.next, k)[n];
      set(sliceOf(x.next, wave, k), n, minus(of(x.next, k), scaled(pull, entryOf(result, k))));
    }
  }
}
