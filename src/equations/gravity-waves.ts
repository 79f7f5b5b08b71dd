import { createRequire } from "node:module";
import type * as MatrixLibrary from "ml-matrix";
import { roundUp } from "../base/arrays.js";
import type { DampingTable } from "../timestep/leapfrog.js";
import type { Variable } from "../timestep/state.js";
import type { Wavenumber } from "../transforms/spectral.js";
import type { Sphere } from "../transforms/sphere.js";
import { DOUBLE, PAIR } from "../wasm/arena.js";
import type * as Kernels from "./implicit.kernel.js";

/** Loaded on first use: one-layer models start faster without it. */
export function matrixLibrary(): typeof MatrixLibrary {
  return createRequire(import.meta.url)("ml-matrix");
}

/** The layout of `applyMatrix`: groups of four rows, column by column. */
function packed(matrix: readonly number[][]): Float64Array {
  const columns = matrix[0].length;
  const result = new Float64Array(roundUp(matrix.length, 4) * columns);
  matrix.forEach((row, i) => {
    for (let j = 0; j < columns; j++) result[(i - (i % 4)) * columns + 4 * j + (i % 4)] = row[j];
  });
  return result;
}

/**
 * The semi-implicit solve of coupled levels, dδ/dt = N + L G X and dX/dt = N − H δ (BOB guide, Appendix A).
 * X is the columns of the state that follow the divergence.
 */
export class GravityWaves {
  private readonly kernels: typeof Kernels;
  private readonly inverseSize: number;
  /** One matrix for each degree. */
  private readonly inverses: Float64Array;
  private readonly setup: number;
  private damping = 0;
  private halfSpan = 0;

  constructor(
    private readonly sphere: Sphere,
    private readonly divergence: Variable,
    private readonly g: readonly number[][],
    private readonly h: readonly number[][],
  ) {
    const { arena, grid } = sphere;
    const workVector = (): number => arena.allocate(roundUp(h.length, 4) * PAIR);
    this.kernels = arena.kernels();
    this.inverseSize = roundUp(g.length, 4) * g.length;
    this.inverses = arena.newDoubles((grid.truncation + 1) * this.inverseSize);
    const matrices = [arena.storeDoubles(packed(g)), arena.storeDoubles(packed(h))];
    this.setup = arena.storeWords([
      g.length,
      h.length,
      ...matrices,
      this.inverseSize * DOUBLE,
      workVector(),
      workVector(),
    ]);
  }

  prepare(tau: number, damping: DampingTable): void {
    const { Matrix, inverse } = matrixLibrary();
    const { grid, radius } = this.sphere;
    const { column, count } = this.divergence.now;
    const g = new Matrix([...this.g]);
    this.halfSpan = tau / 2;
    this.damping = damping.values.byteOffset + column * DOUBLE;
    for (let n = 0; n <= grid.truncation; n++) {
      const factors = damping.values.subarray(n * damping.width + column);
      const dampedH = new Matrix([...this.h]).mulColumnVector([...factors.subarray(count, count + this.h.length)]);
      const strength = (this.halfSpan ** 2 * factors[0] * n * (n + 1)) / radius ** 2;
      const system = g.mmul(dampedH).mul(strength).add(Matrix.eye(count));
      this.inverses.set(packed(inverse(system).to2DArray()), n * this.inverseSize);
    }
  }

  solve(wave: Wavenumber): void {
    const { old, next } = this.divergence;
    const { width } = old.table;
    this.kernels.solveColumns(
      next.at(wave),
      old.at(wave),
      this.damping + wave.m * width * DOUBLE,
      width,
      wave.degrees,
      this.sphere.operators.negativeLaplacian + wave.m * DOUBLE,
      this.inverses.byteOffset + wave.m * this.inverseSize * DOUBLE,
      this.setup,
      this.halfSpan,
    );
  }
}
