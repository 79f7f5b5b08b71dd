// Gaussian elimination by fronts. A front is a dense matrix of its own unknowns S and of those B that border them.

import {
  DOUBLE_LANE,
  DOUBLE_WIDTH,
  type Doubles,
  doubleAccumulators,
  doubleLanes,
  type Int,
  type Ints,
  max,
  range,
  unrolled,
} from "../../kernels/language.js";

/** A stored matrix lies as [tile][column][row of the tile]. */
export const TILE = 8;

export interface Factors {
  /** Five numbers for each front: the counts of S and B, and the starts of its unknowns and of its two matrices. */
  readonly fronts: Ints;
  readonly count: Int;
  readonly unknowns: Ints;
  readonly matrices: Doubles;
  /** Room for the largest front's vector, and for its product. */
  readonly vector: Doubles;
  readonly product: Doubles;
}

/**
 * Gauss-Jordan steps on the first `count` unknowns. They leave A_SS⁻¹ and A_SS⁻¹ A_SB above, and −A_BS A_SS⁻¹ and the
 * Schur complement below. An unknown whose pivot is under `least` is made zero.
 */
export function eliminateFront(front: Doubles, size: Int, stride: Int, count: Int, least: Doubles): void {
  for (const p of range(0, count)) {
    const pivotRow = front.from(p * stride);
    const pivot = pivotRow[p];
    const inverse = max(pivot, -pivot) > least[p] ? 1 / pivot : 0;
    pivotRow[p] = 1;
    for (const c of doubleLanes(0, stride)) pivotRow[c] *= inverse;
    for (const r of range(0, size)) {
      const row = front.from(r * stride);
      const factor = row[p];
      if (r !== p && factor !== 0) {
        row[p] = 0;
        for (const c of doubleLanes(0, stride)) row[c] -= factor * pivotRow[c];
      }
    }
  }
}

/** A matrix times the values of some unknowns. */
function multiply(
  { vector, product }: Factors,
  matrix: Doubles,
  rows: Int,
  values: Doubles,
  unknowns: Ints,
  count: Int,
): void {
  const parts = unrolled(TILE / DOUBLE_WIDTH);
  for (const n of range(0, count)) vector[n] = values[unknowns[n]];
  for (const first of range(0, rows, TILE)) {
    const [tile, sums] = [matrix.from(first * count), doubleAccumulators(parts.length)];
    for (const n of range(0, count)) {
      const x = vector[n];
      for (const part of parts) sums[part] += tile[n * TILE + part * DOUBLE_WIDTH + DOUBLE_LANE] * x;
    }
    for (const part of parts) product[first + part * DOUBLE_WIDTH + DOUBLE_LANE] = sums[part];
  }
}

/** Solves in place. The unknowns are indices of `all` from `start` on. */
export function solveFronts(all: Doubles, start: Int, factors: Factors): void {
  const [{ fronts, count, matrices, product }, values] = [factors, all.from(start)];
  for (const number of range(0, count)) {
    const [own, border, first, forward] = unrolled(4).map((part) => fronts[5 * number + part]);
    const unknowns = factors.unknowns.from(first);
    multiply(factors, matrices.from(forward), own + border, values, unknowns, own);
    for (const n of range(0, own)) values[unknowns[n]] = product[n];
    for (const n of range(own, own + border)) values[unknowns[n]] += product[n];
  }
  for (const back of range(1, count + 1)) {
    const [own, border, first, , backward] = unrolled(5).map((part) => fronts[5 * (count - back) + part]);
    const unknowns = factors.unknowns.from(first);
    multiply(factors, matrices.from(backward), own, values, unknowns.from(own), border);
    for (const n of range(0, own)) values[unknowns[n]] -= product[n];
  }
}
