// The gravity-wave solve of one wavenumber. The equations are dδ/dt = N + L G X and dX/dt = N − H δ, with G X and
// H δ averaged over the old and the new level. On entry `next` holds the step without those terms, δ* and X*.
// With L = −∇², h = τ/2, the damping factors c, and s = δ⁻ + δ⁺:
//
//   (I + h² L c_u G c_x H) s = δ⁻ + δ* + h L c_u G (X⁻ + X*),      δ⁺ = s − δ⁻,      X⁺ = X* − h c_x H s.

import { type Complex, entryOf, minus, plus, scaled, setEntry } from "../../../kernels/complex.kernel.js";
import {
  type ByDegree,
  type Doubles,
  doubleAccumulators,
  type Int,
  type Lanes,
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

/** Each matrix is [group of rows][column][row of the group]. */
export interface Matrices {
  readonly g: Doubles;
  readonly h: Doubles;
  /** With a table by degree for each entry, `stride` apart. */
  readonly inverse: Doubles;
  readonly stride: Int;
  readonly laplacian: ByDegree;
  /** Two columns of complex numbers to work in, in whole groups. */
  readonly given: Doubles;
  readonly result: Doubles;
}

function applyMatrix(out: Doubles, entry: (index: Int, row: Int) => Lanes, x: Doubles, rows: Int, columns: Int): void {
  for (const first of range(0, rows, GROUP)) {
    const [re, im] = [doubleAccumulators(GROUP), doubleAccumulators(GROUP)];
    const start = first * columns;
    for (const j of range(0, columns)) {
      const value = entryOf(x, j);
      for (const row of unrolled(GROUP)) {
        const term = scaled(entry(start + GROUP * j, row), value);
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
  const { g, h, inverse, stride, laplacian, given, result } = matrices;
  const [levels, unknowns] = [divergence.next.count, x.next.count];
  for (const n of degrees(wave)) {
    const of = (field: Coefficients, k: Int): Complex => at(sliceOf(field, wave, k), n);
    const push = halfSpan * laplacian[n] * dampingOf(damping, divergence.next, 0)[n];
    for (const k of levelsOf(x.next)) setEntry(given, k, plus(of(x.old, k), of(x.next, k)));
    applyMatrix(result, (index, row) => g[index + row], given, levels, unknowns);
    for (const k of levelsOf(divergence.next)) {
      const forced = plus(plus(of(divergence.old, k), of(divergence.next, k)), scaled(push, entryOf(result, k)));
      setEntry(result, k, forced);
    }
    applyMatrix(given, (index, row) => inverse[index * stride + row * stride + n], result, levels, levels);
    for (const k of levelsOf(divergence.next))
      set(sliceOf(divergence.next, wave, k), n, minus(entryOf(given, k), of(divergence.old, k)));
    applyMatrix(result, (index, row) => h[index + row], given, unknowns, levels);
    for (const k of levelsOf(x.next)) {
      const pull = halfSpan * dampingOf(damping, x.next, k)[n];
      set(sliceOf(x.next, wave, k), n, minus(of(x.next, k), scaled(pull, entryOf(result, k))));
    }
  }
}
