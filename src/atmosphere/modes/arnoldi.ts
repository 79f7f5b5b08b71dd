import { type Eigenpair, eigenpairs } from "./eigen.js";
import { addMultiple, type ComplexVector, entry, inner, modulus, multiple, norm, normalised } from "./vectors.js";

/** The relative norm after orthogonalisation under which the Krylov space is invariant. */
const EXHAUSTED = 1e-9;

export interface Estimate extends Eigenpair {
  /** Relative to the eigenvalue. */
  readonly residual: number;
}

/** Arnoldi's iteration for the largest eigenvalue of an operator, which the caller applies to `next`. */
export class Arnoldi {
  /** The columns of the Hessenberg matrix, each with the entry under its diagonal. */
  private readonly columns: ComplexVector[] = [];
  private readonly basis: ComplexVector[];
  isExhausted = false;

  constructor(start: ComplexVector) {
    this.basis = [normalised(start)];
  }

  get next(): ComplexVector {
    return this.basis[this.basis.length - 1];
  }

  /** Takes the operator's image of `next`, and overwrites it. */
  extend(image: ComplexVector): void {
    const { basis } = this;
    const [column, size] = [new Float64Array(2 * basis.length + 2), norm(image)];
    // Gram-Schmidt, twice against round-off.
    for (let pass = 0; pass < 2; pass++) {
      for (const [i, earlier] of basis.entries()) {
        const { re, im } = inner(earlier, image);
        addMultiple(image, { re: -re, im: -im }, earlier);
        column[2 * i] += re;
        column[2 * i + 1] += im;
      }
    }
    column[2 * basis.length] = norm(image);
    this.isExhausted = norm(image) <= EXHAUSTED * size || 2 * basis.length === image.length;
    this.columns.push(column);
    basis.push(normalised(image));
  }

  largest(): Estimate {
    const { columns, basis } = this;
    const last = columns.length - 1;
    const { value, vector: weights } = eigenpairs(columns).reduce((a, b) =>
      modulus(b.value) > modulus(a.value) ? b : a,
    );
    const vector = multiple(entry(weights, last), basis[last]);
    for (let i = 0; i < last; i++) addMultiple(vector, entry(weights, i), basis[i]);
    return { value, vector, residual: (columns[last][2 * last + 2] * modulus(entry(weights, last))) / modulus(value) };
  }
}
