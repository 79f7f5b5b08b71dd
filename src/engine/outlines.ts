// Contours of the ground, for the page. Points are in cells, with the first cell's centre at (0, 0).

import { max } from "d3-array";
import { contours } from "d3-contour";
import type { Pair } from "../plot/frame.js";

/** Of the highest ground. */
const HEIGHTS = [1 / 3, 2 / 3];
/** m. Lower ground is round-off. */
const LEAST_HEIGHT = 1e-3;

/** `values` are rows of that many `columns`. A line ends at the border, and beside a NaN. */
export function isolines(values: number[], columns: number, threshold: number): Pair[][] {
  const rows = values.length / columns;
  const isInside = (i: number, j: number): boolean =>
    i >= 0 &&
    i <= columns - 1 &&
    [Math.floor, Math.ceil].every((round) => Number.isFinite(values[round(j) * columns + round(i)]));
  const lines: Pair[][] = [];
  for (const ring of contours().size([columns, rows]).contour(values, threshold).coordinates.flat()) {
    lines.push([]);
    for (const [i, j] of ring.map((point) => point.map((place) => place - 0.5))) {
      if (isInside(i, j)) lines[lines.length - 1].push([i, j]);
      else lines.push([]);
    }
  }
  return lines.filter(({ length }) => length > 1);
}

export function mountainLines(heights: number[], columns: number): Pair[][] {
  const top = max(heights) ?? 0;
  return top > LEAST_HEIGHT ? HEIGHTS.flatMap((share) => isolines(heights, columns, share * top)) : [];
}
