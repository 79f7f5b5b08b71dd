// Between rows that lie `stride` apart and the column through one of their points.

import { type Doubles, type Int, type Reals, range } from "../kernels/language.js";

export function loadColumn(column: Doubles, rows: Reals, stride: Int, point: Int): void {
  for (const k of range(0, column.length)) column[k] = rows[k * stride + point];
}

/** Leaves the column zero. */
export function storeColumn(column: Doubles, rows: Reals, stride: Int, point: Int): void {
  for (const k of range(0, column.length)) {
    rows[k * stride + point] = column[k];
    column[k] = 0;
  }
}
