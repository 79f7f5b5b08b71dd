// The leading eigenvectors of a symmetric operator, by the block Lanczos method, a vector at a time (Ruhe 1979,
// Math. Comp. 33, 680), with full orthogonalisation. One starting vector could not tell two equal eigenvalues apart.

import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { sum, tabulate } from "../base/arrays.js";

/** A rank has a part of each vector. */
export interface SymmetricProblem {
  /** Of the whole space. */
  readonly dimension: number;
  apply(x: Float64Array): Float64Array;
  dot(a: Float64Array, b: Float64Array): number;
  random(index: number): Float64Array;
  /** Told of the estimates so far. */
  progress(products: number, values: readonly number[]): void;
}

export interface LeadingPair {
  readonly value: number;
  readonly vector: Float64Array;
  readonly converged: boolean;
}

/** Of a residual, relative to its eigenvalue. The error of that is about the square of this, over the relative gap. */
const TOLERANCE = 1e-5;
/** What is left of a vector is round-off if it has shrunk by this much. */
const NEGLIGIBLE = 1e-12;

function addMultiple(y: Float64Array, factor: number, x: Float64Array): Float64Array {
  for (let i = 0; i < y.length; i++) y[i] += factor * x[i];
  return y;
}

class OrthonormalBasis {
  readonly vectors: Float64Array[] = [];
  private drawn = 0;

  constructor(private readonly problem: SymmetricProblem) {}

  /** Returns the components of x, the last of them along the new vector. If it has none, that is a random one. */
  extend(x: Float64Array = this.problem.random(this.drawn++)): number[] {
    const { vectors, problem } = this;
    const before = Math.sqrt(problem.dot(x, x));
    const project = (): number[] =>
      vectors.map((vector) => {
        const component = problem.dot(vector, x);
        addMultiple(x, -component, vector);
        return component;
      });
    const [first, second] = [project(), project()];
    const [components, left] = [first.map((each, i) => each + second[i]), Math.sqrt(problem.dot(x, x))];
    if (vectors.length === problem.dimension) return components;
    const isNew = left > NEGLIGIBLE * before;
    if (isNew) vectors.push(x.map((each) => each / left));
    else this.extend();
    return [...components, isNew ? left : 0];
  }
}

/** From the columns of the operator in the basis: the weights of each estimate, by falling eigenvalue. */
function ritzPairs(
  columns: readonly number[][],
  count: number,
  width: number,
): (Omit<LeadingPair, "vector"> & { weights: number[] })[] {
  const size = columns.length;
  const projected = new Matrix(tabulate(size, (i) => tabulate(size, (j) => columns[Math.max(i, j)][Math.min(i, j)])));
  const { realEigenvalues: values, eigenvectorMatrix } = new EigenvalueDecomposition(projected, {
    assumeSymmetric: true,
  });
  const order = [...values.keys()].sort((a, b) => values[b] - values[a]).slice(0, count);
  return order.map((index) => {
    const [value, weights] = [values[index], eigenvectorMatrix.getColumn(index)];
    const beyond = tabulate(width, (row) => sum(weights.map((weight, j) => weight * (columns[j][size + row] ?? 0))));
    const residual = Math.sqrt(sum(beyond.map((each) => each * each)));
    return { value, weights, converged: residual <= TOLERANCE * value + NEGLIGIBLE * values[order[0]] };
  });
}

/** It takes at most `iterations` products for each vector of its block. */
export function leadingPairs(problem: SymmetricProblem, count: number, iterations: number): LeadingPair[] {
  // Waves come in pairs, a quarter of a wavelength apart.
  const width = Math.min(problem.dimension, count + (count % 2));
  const [basis, columns] = [new OrthonormalBasis(problem), [] as number[][]];
  while (basis.vectors.length < width) basis.extend();
  for (let iteration = 1; ; iteration++) {
    for (const vector of basis.vectors.slice(columns.length)) columns.push(basis.extend(problem.apply(vector)));
    const pairs = ritzPairs(columns, count, width);
    problem.progress(
      columns.length,
      pairs.map(({ value }) => value),
    );
    if (iteration < iterations && !pairs.every(({ converged }) => converged)) continue;
    return pairs.map(({ weights, ...pair }) => ({
      ...pair,
      vector: weights.reduce(
        (total: Float64Array, weight, j) => addMultiple(total, weight, basis.vectors[j]),
        new Float64Array(basis.vectors[0].length),
      ),
    }));
  }
}
