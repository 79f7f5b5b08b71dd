import { inverse, Matrix } from "ml-matrix";
import { roundUp, tabulate } from "../../../base/arrays.js";
import type { Arena } from "../../../kernels/arena.js";
import type { StepSpan } from "../../../timestep/leapfrog.js";
import type { TimeLevels } from "../../../timestep/state.js";
import type { Wavenumber } from "../../../transforms/spectral-field.js";
import type { Sphere } from "../../../transforms/sphere.js";
import type * as Kernels from "./gravity-waves.kernel.js";

/** The layout of `applyInverse`: groups of four rows, column by column. */
function packed(matrix: readonly number[][]): Float64Array {
  const columns = matrix[0].length;
  const result = new Float64Array(roundUp(matrix.length, 4) * columns);
  matrix.forEach((row, i) => {
    for (let j = 0; j < columns; j++) result[(i - (i % 4)) * columns + 4 * j + (i % 4)] = row[j];
  });
  return result;
}

function newCoupling(arena: Arena, size: number): Kernels.Coupling {
  const triangle = (): Kernels.Triangle => ({ rows: arena.newDoubles(size), columns: arena.newDoubles(size) });
  return { size, diagonal: arena.newDoubles(size), lower: triangle(), upper: triangle() };
}

/** Each triangle has rank one, so its corner's row and column give it whole. */
function setCoupling({ size, diagonal, lower, upper }: Kernels.Coupling, matrix: readonly number[][]): void {
  const entry = (k: number, j: number): number => matrix[k]?.[j] ?? 0;
  diagonal.set(tabulate(size, (k) => entry(k, k)));
  const sides = [
    { triangle: lower, side: 1, row: matrix.length - 1, column: 0 },
    { triangle: upper, side: -1, row: 0, column: matrix[0].length - 1 },
  ];
  for (const { triangle, side, row, column } of sides) {
    const within = (k: number, j: number): number => (side * (k - j) > 0 ? entry(k, j) : 0);
    triangle.rows.set(tabulate(size, (k) => within(k, column) / (within(row, column) || 1)));
    triangle.columns.set(tabulate(size, (j) => within(row, j)));
    const misfit = (k: number, j: number): boolean =>
      side * (k - j) > 0 &&
      Math.abs(triangle.rows[k] * triangle.columns[j] - entry(k, j)) > 1e-12 * Math.abs(entry(k, j));
    if (matrix.some((entries, k) => entries.some((_, j) => misfit(k, j))))
      throw new Error("a gravity-wave matrix is not semiseparable");
  }
}

/** The semi-implicit solve of coupled levels, dδ/dt = N − ∇²(G X) and dX/dt = N − H δ (BOB guide, Appendix A). */
export class GravityWaves {
  private readonly kernels: typeof Kernels;
  private readonly matrices: Kernels.Matrices;
  private span!: StepSpan;

  constructor(
    private readonly sphere: Sphere,
    private readonly divergence: TimeLevels,
    private readonly x: TimeLevels,
    private readonly g: readonly number[][],
    /** Asked for whenever the span changes, since it may depend on the initial state. */
    private readonly h: () => number[][],
  ) {
    const { arena, operators } = sphere;
    const unknowns = roundUp(x.now.count, 4);
    const stride = operators.degreeStride;
    this.kernels = arena.kernels();
    this.matrices = {
      g: newCoupling(arena, x.now.count),
      h: newCoupling(arena, x.now.count),
      inverse: arena.newDoubles(roundUp(g.length, 4) * g.length * stride),
      stride,
      laplacian: operators.negativeLaplacian,
      given: arena.newDoubleVectors(2 * unknowns),
      result: arena.newDoubleVectors(2 * unknowns),
    };
  }

  prepare(span: StepSpan): void {
    const { matrices } = this;
    const h = this.h();
    setCoupling(matrices.g, this.g);
    setCoupling(matrices.h, h);
    const { factors, stride } = span.damping;
    const g = new Matrix([...this.g]);
    this.span = span;
    for (let n = 0; n <= this.sphere.grid.truncation; n++) {
      const dampedH = new Matrix(h).mulColumnVector(h.map((_, k) => factors[(this.x.now.first + k) * stride + n]));
      const strength = span.halfSpan ** 2 * factors[this.divergence.now.first * stride + n] * matrices.laplacian[n];
      const system = g.mmul(dampedH).mul(strength).add(Matrix.eye(g.rows));
      for (const [index, entry] of packed(inverse(system).to2DArray()).entries())
        matrices.inverse[index * matrices.stride + n] = entry;
    }
  }

  solve(wave: Wavenumber): void {
    this.kernels.solveColumns(this.divergence, this.x, this.matrices, this.span, wave);
  }
}
