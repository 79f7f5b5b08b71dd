// The eigenvalues of a dense complex matrix, by a library that takes real ones.

import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { sum, tabulate } from "../../base/arrays.js";
import { BobError, ExitStatus } from "../../base/errors.js";
import type { Complex } from "../../kernels/complex.kernel.js";
import { type ComplexVector, entry, modulus, normalised } from "./vectors.js";

export interface Eigenpair {
  readonly value: Complex;
  /** Of norm 1. */
  readonly vector: ComplexVector;
}

/** No eigenvalue is larger than the largest sum of a column's magnitudes. */
function spectralBound(columns: readonly ComplexVector[]): number {
  return Math.max(...columns.map((column) => sum(tabulate(column.length / 2, (i) => modulus(entry(column, i))))));
}

/**
 * Short columns are padded with zeros. The real form [[Re, −Im], [Im, Re]] has each eigenvalue and its conjugate. A shift
 * lifts the wanted ones above the real axis, which tells them apart. It also moves them off the imaginary axis,
 * where the library's test for convergence, relative to the diagonal, would never pass.
 */
export function eigenpairs(columns: readonly ComplexVector[]): Eigenpair[] {
  const size = columns.length;
  const [largest, shift] = [spectralBound(columns), 1.25];
  if (!Number.isFinite(largest))
    throw new BobError("the linearised equations overflowed. See that this start runs as a job.", ExitStatus.blowUp);
  const bound = largest || 1;
  const real = new Matrix(2 * size, 2 * size);
  columns.forEach((column, j) => {
    for (let i = 0; i < size; i++) {
      const [re, im] = [0, 1].map((part) => (column[2 * i + part] ?? 0) / bound + (i === j ? shift : 0));
      real
        .set(i, j, re)
        .set(size + i, size + j, re)
        .set(size + i, j, im)
        .set(i, size + j, -im);
    }
  });
  const { realEigenvalues, imaginaryEigenvalues, eigenvectorMatrix: parts } = new EigenvalueDecomposition(real);
  // The real and the imaginary part of an eigenvector are neighbouring columns. Its upper half is the one sought.
  return imaginaryEigenvalues.flatMap((im, j) => {
    if (im <= 0) return [];
    const vector = Float64Array.from({ length: 2 * size }, (_, i) => parts.get(i >> 1, j + (i & 1)));
    return {
      value: { re: bound * (realEigenvalues[j] - shift), im: bound * (im - shift) },
      vector: normalised(vector),
    };
  });
}
