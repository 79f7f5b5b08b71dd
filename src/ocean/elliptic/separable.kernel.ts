// The fast path of the elliptic solver: a transform of each line, then the Thomas algorithm across the rows.

import { elementAt, OF_DOUBLES, setElement } from "../../kernels/complex.kernel.js";
import {
  DOUBLE_LANE,
  DOUBLE_WIDTH,
  type Doubles,
  doubleLanes,
  type Int,
  type Ints,
  type Lanes,
  min,
  range,
  unrolled,
} from "../../kernels/language.js";
import { transposed } from "../../kernels/pairs.kernel.js";
import { complexFft, type Passes } from "../../transforms/butterflies.kernel.js";
import type { Block } from "../mesh/operators.kernel.js";

export interface LinePlan extends Passes {
  readonly twiddles: Doubles;
  /** The real sequences of several lines, one in each lane. It has `used` numbers, and is padded from `firstZero` on. */
  readonly sequence: Doubles;
  readonly used: Int;
  readonly firstZero: Int;
  /** By column: its place in the sequence; the two elements that make its mode; and their four factors. */
  readonly places: Ints;
  readonly elements: Ints;
  readonly factors: Doubles;
}

/** Takes the lines a vector's width at a time. The columns are read, `between` runs, and the columns are written. */
function eachGroup(
  field: Doubles,
  { firstRow, endRow, levels, pitch }: Block,
  steps: { before(): void; take(column: Int, x: Lanes): void; between(): void; give(column: Int): Lanes },
): void {
  const lanes = unrolled(DOUBLE_WIDTH);
  for (const first of range(firstRow * levels, endRow * levels, DOUBLE_WIDTH)) {
    // The last line fills any lanes that are left.
    const lines = lanes.map((lane) => field.from(min(first + lane, endRow * levels - 1) * pitch));
    steps.before();
    for (const column of range(0, pitch, DOUBLE_WIDTH)) {
      const values = transposed(
        lines.map((line) => line[column + DOUBLE_LANE]),
        1,
      );
      for (const lane of lanes) steps.take(column + lane, values[lane]);
    }
    steps.between();
    for (const column of range(0, pitch, DOUBLE_WIDTH)) {
      const values = transposed(
        lanes.map((lane) => steps.give(column + lane)),
        1,
      );
      for (const lane of lanes) lines[lane][column + DOUBLE_LANE] = values[lane];
    }
  }
}

function clear(values: Doubles, from: Int, to: Int): void {
  for (const i of doubleLanes(from, to)) values[i] = 0;
}

export function linesToModes(field: Doubles, block: Block, plan: LinePlan): void {
  const { sequence, places, elements, factors } = plan;
  eachGroup(field, block, {
    before: () => clear(sequence, plan.firstZero, plan.used),
    take: (column, x) => {
      sequence[places[column] + DOUBLE_LANE] = x;
    },
    between: () => complexFft(sequence, plan, true, OF_DOUBLES),
    give: (column) => {
      const [own, mirror] = [0, 1].map((side) => elementAt(sequence, elements[2 * column + side], OF_DOUBLES));
      const [a, b, c, d] = unrolled(4).map((part) => factors[4 * column + part]);
      return a * own.re + b * own.im + (c * mirror.re + d * mirror.im);
    },
  });
}

/** The transpose, which is the inverse. With its elements in reverse order, the FFT is its own transpose. */
export function modesToLines(field: Doubles, block: Block, plan: LinePlan): void {
  const { sequence, places, elements, factors } = plan;
  eachGroup(field, block, {
    before: () => clear(sequence, 0, plan.used + DOUBLE_WIDTH),
    take: (column, x) => {
      for (const side of unrolled(2)) {
        const [at, parts] = [elements[2 * column + 1 - side], factors.from(4 * column + 2 * side)];
        const { re, im } = elementAt(sequence, at, OF_DOUBLES);
        setElement(sequence, at, { re: re + parts[0] * x, im: im + parts[1] * x }, OF_DOUBLES);
      }
    },
    between: () => complexFft(sequence, plan, false, OF_DOUBLES),
    give: (column) => sequence[places[column] + DOUBLE_LANE],
  });
}

/** The LU factors of each mode's equations. Where the rows close a circle, the last is a border to the rest. */
export interface Chain {
  /** By row: the link to the row before. */
  readonly links: Doubles;
  readonly perPivot: Doubles;
  readonly isCircle: boolean;
  /** Each row's link to the last. */
  readonly toLast: Doubles;
  /** One row: what the others give to the last, and then its solution. */
  readonly last: Doubles;
}

/** Northward, for the numbers `from` to `to` of each row. */
export function eliminateRows(field: Doubles, block: Block, chain: Chain, from: Int, to: Int): void {
  const slab = block.levels * block.pitch;
  for (const j of range(block.firstRow, block.endRow)) {
    const [start, link] = [j * slab, chain.links[j]];
    const [row, before] = [field.from(start), field.from(start - slab)];
    for (const i of doubleLanes(from, to)) row[i] = (row[i] + link * before[i]) * chain.perPivot[start + i];
    if (chain.isCircle) for (const i of doubleLanes(from, to)) chain.last[i] += chain.toLast[start + i] * row[i];
  }
}

export function closeCircle(field: Doubles, block: Block, { last, perPivot }: Chain): void {
  const slab = block.levels * block.pitch;
  const start = (block.endRow - 1) * slab;
  for (const i of doubleLanes(0, slab)) {
    const solution = field[start + i] + last[i] * perPivot[start + i];
    field[start + i] = solution;
    last[i] = solution;
  }
}

/** Southward. */
export function substituteRows(field: Doubles, block: Block, chain: Chain, from: Int, to: Int): void {
  const slab = block.levels * block.pitch;
  for (const back of range(1, block.endRow - block.firstRow + 1)) {
    const j = block.endRow - back;
    const [start, link] = [j * slab, chain.links[j + 1]];
    const [row, after] = [field.from(start), field.from(start + slab)];
    for (const i of doubleLanes(from, to)) {
      const border = chain.isCircle ? chain.toLast[start + i] * chain.last[i] : 0;
      row[i] += (link * after[i] + border) * chain.perPivot[start + i];
    }
  }
}
