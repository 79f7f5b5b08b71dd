// The multifrontal method (Duff and Reid 1983), without pivoting. A dense matrix is one front.

import { extremes, roundUp, sum, tabulate } from "../../base/arrays.js";
import type { Arena } from "../../kernels/arena.js";
import type { Doubles } from "../../kernels/language.js";
import type * as Kernels from "./fronts.kernel.js";

const TILE: typeof Kernels.TILE = 8;
/** A pivot this far under its first value is the round-off of a singular matrix. */
const SINGULAR = 1e-11;
/** A smaller entry would only make denormal numbers. */
const NEGLIGIBLE = 1e-150;

/** A list of them has each after its children. Unknowns are indices of the array that is solved. */
export interface Front {
  readonly own: readonly number[];
  readonly border: readonly number[];
  readonly children: number;
}

/** Gives the entries of the matrix that lie in the rows and columns of a front's own unknowns. */
export type Assemble = (front: Front, add: (row: number, column: number, value: number) => void) => void;

export type Factored = (values: Doubles, start: number) => void;

const sizeOf = ({ own, border }: Front): number => own.length + border.length;
const forwardSize = (front: Front): number => roundUp(sizeOf(front), TILE) * front.own.length;
const backwardSize = ({ own, border }: Front): number => roundUp(own.length, TILE) * border.length;

function storeTiles(
  out: Float64Array,
  start: number,
  front: Float64Array,
  stride: number,
  rows: number,
  columns: number,
): void {
  for (let row = 0; row < rows; row++) {
    const first = start + (row - (row % TILE)) * columns + (row % TILE);
    for (let column = 0; column < columns; column++) {
      const value = front[row * stride + column];
      out[first + column * TILE] = Math.abs(value) < NEGLIGIBLE ? 0 : value;
    }
  }
}

/** `length` is that of the array that is solved. */
export function factored(arena: Arena, fronts: readonly Front[], length: number, assemble: Assemble): Factored {
  const kernels = arena.kernels<typeof Kernels>();
  const largest = roundUp(extremes(fronts.map(sizeOf))[1], TILE);
  const factors = {
    fronts: arena.newInts(5 * fronts.length),
    count: fronts.length,
    unknowns: arena.storeInts(fronts.flatMap(({ own, border }) => [...own, ...border])),
    matrices: arena.newDoubles(sum(fronts.map((front) => forwardSize(front) + backwardSize(front)))),
    vector: arena.newDoubles(largest),
    product: arena.newDoubles(largest),
  };
  arena.temporarily(() => {
    const [matrix, least] = [arena.newDoubles(largest * largest), arena.newDoubles(largest)];
    const slots = new Int32Array(length);
    const updates: { border: readonly number[]; values: Float64Array }[] = [];
    let [first, forward] = [0, 0];
    for (const [number, front] of fronts.entries()) {
      const [{ own, border, children }, size] = [front, sizeOf(front)];
      const [stride, backward] = [roundUp(size, TILE), forward + forwardSize(front)];
      for (let slot = 0; slot < size; slot++) slots[factors.unknowns[first + slot]] = slot;
      matrix.fill(0, 0, size * stride);
      assemble(front, (row, column, value) => {
        matrix[slots[row] * stride + slots[column]] += value;
      });
      for (const slot of own.keys()) least[slot] = SINGULAR * Math.abs(matrix[slot * stride + slot]);
      for (const update of updates.splice(updates.length - children)) {
        let at = 0;
        for (const row of update.border)
          for (const column of update.border) matrix[slots[row] * stride + slots[column]] += update.values[at++];
      }
      kernels.eliminateFront(matrix, size, stride, own.length, least);
      storeTiles(factors.matrices, forward, matrix, stride, size, own.length);
      storeTiles(factors.matrices, backward, matrix.subarray(own.length), stride, own.length, border.length);
      const values = new Float64Array(border.length ** 2);
      for (let row = own.length; row < size; row++)
        values.set(matrix.subarray(row * stride + own.length, row * stride + size), (row - own.length) * border.length);
      updates.push({ border, values });
      factors.fronts.set([own.length, border.length, first, forward, backward], 5 * number);
      [first, forward] = [first + size, backward + backwardSize(front)];
    }
  });
  return (values, start) => kernels.solveFronts(values, start, factors);
}

export function factoredDense(arena: Arena, size: number, entry: (row: number, column: number) => number): Factored {
  const own = tabulate(size, (unknown) => unknown);
  return factored(arena, [{ own, border: [], children: 0 }], size, (_, add) => {
    for (const row of own) for (const column of own) add(row, column, entry(row, column));
  });
}
