// The eigenvalues of a dense complex matrix, by the QR algorithm with Wilkinson's shifts (Golub and Van Loan, Matrix
// Computations, chapter 7). ml-matrix takes only real matrices, and on the real form of some of ours it never returns.

import { sum, tabulate } from "../../base/arrays.js";
import { BobError, ExitStatus } from "../../base/errors.js";
import type { Complex } from "../../kernels/complex.kernel.js";
import { addMultiple, type ComplexVector, entry, modulus, multiple, normalised, product } from "./vectors.js";

export interface Eigenpair {
  readonly value: Complex;
  /** Of norm 1. */
  readonly vector: ComplexVector;
}

/** Sweeps for one eigenvalue, which takes two or three. Every tenth has another shift, to break a cycle. */
const MOST_SWEEPS = 300;

const less = (a: Complex, b: Complex): Complex => ({ re: a.re - b.re, im: a.im - b.im });

function quotient(a: Complex, b: Complex): Complex {
  const square = b.re * b.re + b.im * b.im;
  return product(a, { re: b.re / square, im: -b.im / square });
}

/** The one whose real part is not negative. */
function squareRoot(z: Complex): Complex {
  const larger = Math.sqrt((modulus(z) + Math.abs(z.re)) / 2);
  const smaller = larger > 0 ? Math.abs(z.im) / (2 * larger) : 0;
  return { re: z.re < 0 ? smaller : larger, im: (z.im < 0 ? -1 : 1) * (z.re < 0 ? larger : smaller) };
}

/** (x, y) ← (c x + s y, c y − conj(s) x), for the complex numbers at those places. */
function turn(xs: ComplexVector, x: number, ys: ComplexVector, y: number, c: number, re: number, im: number): void {
  const xRe = xs[x];
  const xIm = xs[x + 1];
  xs[x] = c * xRe + re * ys[y] - im * ys[y + 1];
  xs[x + 1] = c * xIm + re * ys[y + 1] + im * ys[y];
  ys[y] = c * ys[y] - re * xRe - im * xIm;
  ys[y + 1] = c * ys[y + 1] - re * xIm + im * xRe;
}

/** A matrix as Z T Z*, with Z unitary. Rotations bring T, whose norm is at most 1, to a triangle. */
class SchurForm {
  private readonly z: ComplexVector[];

  constructor(private readonly t: readonly ComplexVector[]) {
    const size = t.length;
    this.z = tabulate(size, (j) => new Float64Array(2 * size).fill(1, 2 * j, 2 * j + 1));
    for (let column = 0; column < size; column++)
      for (let row = size - 2; row > column; row--) this.clearUnder(row, column, size);
    for (let last = size - 1; last > 0; last--) this.deflate(last);
  }

  at(row: number, column: number): Complex {
    return entry(this.t[column], row);
  }

  /** By back substitution. */
  eigenvector(index: number): ComplexVector {
    const { t, z } = this;
    let weights = multiple({ re: -1, im: 0 }, t[index].subarray(0, 2 * index));
    let vector: ComplexVector = z[index].slice();
    for (let i = index - 1; i >= 0; i--) {
      const gap = less(this.at(i, i), this.at(index, index));
      const weight = quotient(entry(weights, i), modulus(gap) > Number.EPSILON ? gap : { re: Number.EPSILON, im: 0 });
      addMultiple(vector, weight, z[i]);
      weights = addMultiple(weights.subarray(0, 2 * i), { re: -weight.re, im: -weight.im }, t[i]);
      if (modulus(weight) > 1e100) [weights, vector] = [weights, vector].map((x) => multiple({ re: 1e-100, im: 0 }, x));
    }
    return normalised(vector);
  }

  /** Rotates a row and the next so that b under a would vanish, and their columns alike, down to the row `end`. */
  private rotate(row: number, a: Complex, b: Complex, firstColumn: number, end: number): void {
    const { t, z } = this;
    const length = Math.sqrt(modulus(a) ** 2 + modulus(b) ** 2);
    if (modulus(b) === 0) return;
    const [c, phase] = [
      modulus(a) / length,
      modulus(a) > 0 ? quotient(a, { re: modulus(a), im: 0 }) : { re: 1, im: 0 },
    ];
    const { re, im } = product(phase, { re: b.re / length, im: -b.im / length });
    for (let j = firstColumn; j < t.length; j++) turn(t[j], 2 * row, t[j], 2 * row + 2, c, re, im);
    for (let i = 0; i < 2 * end; i += 2) turn(t[row], i, t[row + 1], i, c, re, -im);
    for (let i = 0; i < 2 * t.length; i += 2) turn(z[row], i, z[row + 1], i, c, re, -im);
  }

  private clearUnder(row: number, column: number, end: number): void {
    // The square of a smaller number would underflow.
    if (modulus(this.at(row + 1, column)) > 1e-140)
      this.rotate(row, this.at(row, column), this.at(row + 1, column), column, end);
    this.t[column].fill(0, 2 * row + 2, 2 * row + 4);
  }

  /** The eigenvalue of the last block of two that is nearer to its last entry. */
  private shift(last: number): Complex {
    const corner = this.at(last, last);
    const half = product(less(this.at(last - 1, last - 1), corner), { re: 0.5, im: 0 });
    const [coupling, square] = [product(this.at(last - 1, last), this.at(last, last - 1)), product(half, half)];
    const root = squareRoot({ re: square.re + coupling.re, im: square.im + coupling.im });
    const sign = half.re * root.re + half.im * root.im < 0 ? -1 : 1;
    const far = { re: half.re + sign * root.re, im: half.im + sign * root.im };
    return modulus(far) > 0 ? less(corner, quotient(coupling, far)) : corner;
  }

  /** Sweeps until the entry before the last of the diagonal vanishes. */
  private deflate(last: number): void {
    for (let sweep = 1; sweep <= MOST_SWEEPS; sweep++) {
      let first = last;
      while (first > 0 && modulus(this.at(first, first - 1)) > Number.EPSILON) first--;
      if (first > 0) this.t[first - 1].fill(0, 2 * first, 2 * first + 2);
      if (first === last) return;
      const { re, im } = this.shift(last);
      const shift = { re: re + (sweep % 10 === 0 ? modulus(this.at(last, last - 1)) : 0), im };
      this.rotate(
        first,
        less(this.at(first, first), shift),
        this.at(first + 1, first),
        first,
        Math.min(first + 3, last + 1),
      );
      for (let row = first + 1; row < last; row++) this.clearUnder(row, row - 1, Math.min(row + 3, last + 1));
    }
    throw new Error("the QR algorithm did not converge");
  }
}

/** Short columns are padded with zeros, and long ones are cut. */
export function eigenpairs(columns: readonly ComplexVector[]): Eigenpair[] {
  const size = columns.length;
  // No eigenvalue is larger than the largest sum of a column's magnitudes.
  const largest = Math.max(
    ...columns.map((column) => sum(tabulate(column.length / 2, (i) => modulus(entry(column, i))))),
  );
  if (!Number.isFinite(largest))
    throw new BobError("the linearised equations overflowed. See that this start runs as a job.", ExitStatus.blowUp);
  const bound = largest || 1;
  const form = new SchurForm(
    columns.map((column) => Float64Array.from({ length: 2 * size }, (_, i) => (column[i] ?? 0) / bound)),
  );
  return tabulate(size, (i) => ({ value: product(form.at(i, i), { re: bound, im: 0 }), vector: form.eigenvector(i) }));
}
