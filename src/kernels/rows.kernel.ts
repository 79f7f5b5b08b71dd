// What kernels on the grid need to know of lanes, so that they need not.

import type { DoubleRow } from "./language.js";
import {
  accumulators,
  type BigEndianDoubles,
  type BigEndianSingles,
  type Doubles,
  firstOf,
  type Int,
  type Ints,
  LANE,
  type Lanes,
  lanesOf,
  max,
  min,
  type PerLatitude,
  pairsOf,
  points,
  type Reals,
  type Row,
  range,
  unrolled,
  WIDTH,
  whole,
  widened,
  widenedAccumulators,
} from "./language.js";
import { interleaved } from "./pairs.kernel.js";

/** Rows have a multiple of this many longitudes, which a reduction keeps apart so that its steps overlap. */
const STRANDS = 4;

export function atLatitudes(values: PerLatitude): Lanes {
  return values[LANE];
}

export function setLatitudes(out: PerLatitude, value: Lanes): void {
  out[LANE] = value;
}

function reduced(
  row: Row,
  value: (i: Int) => Lanes,
  combine: (a: Lanes, b: Lanes) => Lanes,
  strands: Lanes[] = accumulators(STRANDS),
): Lanes {
  for (const s of unrolled(STRANDS)) strands[s] = value(s * WIDTH + LANE);
  for (const i of range(STRANDS * WIDTH, row.length, STRANDS * WIDTH)) {
    for (const s of unrolled(STRANDS)) strands[s] = combine(strands[s], value(i + s * WIDTH + LANE));
  }
  return strands.reduce(combine);
}

/** Over the longitudes of a row, at each latitude, summed in doubles. */
export function meanAlong(row: Row, value: (i: Int) => Lanes): Lanes {
  return reduced(row, value, (a, b) => a + b, widenedAccumulators(STRANDS)) / (row.length / WIDTH);
}

export function greatestAlong(row: Row, value: (i: Int) => Lanes): Lanes {
  return reduced(row, value, max);
}

export function greatestOfLatitudes(x: Lanes): number {
  return lanesOf(x).reduce(max);
}

export function sumOfLanes(x: Lanes): number {
  return lanesOf(x).reduce((a, b) => a + b);
}

/** Stores the least and the greatest value of a row. */
export function rowExtremes(out: Doubles, x: Row): void {
  out[0] = -greatestOfLatitudes(-reduced(x, (i) => x[i], min));
  out[1] = greatestOfLatitudes(greatestAlong(x, (i) => x[i]));
}

export function zeroIfFinite(x: Row): number {
  return sumOfLanes(meanAlong(x, (i) => 0 * x[i]));
}

export function fillRow(out: Row, value: number): void {
  "differentiable";
  for (const i of points(out)) out[i] = value;
}

/** `copy` gets the total too, and in doubles may be the same row. A total under `least` is made zero. */
export function addInDoubles(total: DoubleRow, copy: Row, x: Row, scale: number, least: number): void {
  for (const i of points(total)) {
    const exact = total[i] + scale * widened(x[i]);
    const sum = exact < least ? 0 : exact;
    total[i] = sum;
    copy[i] = sum;
  }
}

/** A table has a part for each latitude, `stride` apart. Notes where in its part point i finds its entry. */
export function notePlace(places: Ints, i: Int, stride: Int, entry: Lanes): void {
  for (const lane of unrolled(WIDTH)) places[firstOf(i) + lane] = lane * stride + whole(lanesOf(entry)[lane]);
}

/** The first `count` pairs of numbers of point i's entry. */
export function entryPairs(table: Reals, places: Ints, i: Int, count: Int): Lanes[][] {
  const entries = unrolled(WIDTH).map((lane) => table.from(places[firstOf(i) + lane]));
  return unrolled(count).map((pair) => {
    const [north, south] = [0, 1].map((side) =>
      pairsOf(unrolled(WIDTH / 2).map((ring) => entries[2 * ring + side].from(2 * pair))),
    );
    return interleaved(north, south, 1);
  });
}

function encode(out: BigEndianSingles | BigEndianDoubles, row: Row, starts: Ints, nlon: Int): void {
  for (const lane of range(0, WIDTH)) {
    const line = out.from(starts[lane]);
    for (const i of range(0, nlon, STRANDS))
      for (const s of unrolled(STRANDS)) line[i + s] = row[(i + s) * WIDTH + lane];
  }
}

/** Writes each latitude of a row as a line, at its start. */
export function encodeSingles(out: BigEndianSingles, row: Row, starts: Ints, nlon: Int): void {
  encode(out, row, starts, nlon);
}

export function encodeDoubles(out: BigEndianDoubles, row: Row, starts: Ints, nlon: Int): void {
  encode(out, row, starts, nlon);
}
