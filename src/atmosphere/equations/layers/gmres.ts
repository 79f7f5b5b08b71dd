// GMRES (Saad and Schultz 1986, SIAM J. Sci. Stat. Comput. 7, 856) on spectral fields of one level, across the ranks.

import { sum, tabulate } from "../../../base/arrays.js";
import { hypot } from "../../../base/math.js";
import { GlobalSum } from "../../../decomp/collectives.js";
import type { SpectralField } from "../../../transforms/spectral-field.js";
import type { Sphere } from "../../../transforms/sphere.js";

export const MAX_ITERATIONS = 40;

/** Sets `out` to a matrix times x. */
export type LinearMap = (out: SpectralField, x: SpectralField) => void;

type Rotation = readonly [cosine: number, sine: number];

function rotate(column: number[], row: number, [cosine, sine]: Rotation): void {
  const [upper, lower] = [column[row], column[row + 1] ?? 0];
  column[row] = cosine * upper + sine * lower;
  column[row + 1] = cosine * lower - sine * upper;
}

/** For an upper triangle, given by its columns. */
function backSubstitute(columns: readonly number[][], target: readonly number[]): number[] {
  const x = columns.map(() => 0);
  for (let i = columns.length - 1; i >= 0; i--)
    x[i] = (target[i] - sum(columns.map((column, j) => (j > i ? column[i] * x[j] : 0)))) / columns[i][i];
  return x;
}

/** All ranks must use it together. */
export class Gmres {
  private readonly basis: readonly SpectralField[];
  private readonly total: GlobalSum;

  constructor(private readonly sphere: Sphere) {
    this.basis = tabulate(MAX_ITERATIONS + 1, () => sphere.newField(1));
    this.total = new GlobalSum(sphere.communicator, sphere.grid.highestWavenumber + 1);
  }

  norm(x: SpectralField): number {
    return Math.sqrt(this.dot(x, x));
  }

  /** Adds to `x` the solution of A y = b, until the residual's norm is `enough`. Returns that norm. */
  addSolution(x: SpectralField, apply: LinearMap, b: SpectralField, enough: number): number {
    const { basis } = this;
    const target = [this.norm(b)];
    const columns: number[][] = [];
    const rotations: Rotation[] = [];
    this.setUnit(basis[0], b, target[0]);
    for (let j = 0; j < MAX_ITERATIONS && Math.abs(target[j]) > enough; j++) {
      const column = this.extendBasis(apply, j);
      for (const [row, rotation] of rotations.entries()) rotate(column, row, rotation);
      const length = hypot(column[j], column[j + 1]);
      rotations.push([column[j] / length, column[j + 1] / length]);
      for (const vector of [column, target]) rotate(vector, j, rotations[j]);
      columns.push(column);
    }
    for (const [j, weight] of backSubstitute(columns, target).entries()) this.add(x, basis[j], weight);
    return Math.abs(target[columns.length]);
  }

  /** Arnoldi's step from the vector j. Returns its column of the Hessenberg matrix. */
  private extendBasis(apply: LinearMap, j: number): number[] {
    const { basis } = this;
    const image = basis[MAX_ITERATIONS];
    apply(image, basis[j]);
    const column = basis.slice(0, j + 1).map((vector) => {
      const part = this.dot(image, vector);
      this.add(image, vector, -part);
      return part;
    });
    column.push(this.norm(image));
    if (j + 1 < MAX_ITERATIONS) this.setUnit(basis[j + 1], image, column[j + 1]);
    return column;
  }

  private add(out: SpectralField, x: SpectralField, scale: number): void {
    for (const wave of this.sphere.wavenumbers) this.sphere.operators.add(wave, out, x, scale);
  }

  private setUnit(out: SpectralField, x: SpectralField, norm: number): void {
    out.table.values.fill(0);
    if (norm > 0) this.add(out, x, 1 / norm);
  }

  private dot(a: SpectralField, b: SpectralField): number {
    const [x, y] = [a.table.values, b.table.values];
    for (const wave of this.sphere.wavenumbers) {
      const { m, length, degrees } = wave;
      const [i, j] = [a.indexOf(wave, m, 0), b.indexOf(wave, m, 0)];
      let part = 0;
      for (let n = 0; n < degrees; n++) part += x[i + n] * y[j + n] + x[i + length + n] * y[j + length + n];
      this.total.set(m, part);
    }
    return this.total.agree();
  }
}
