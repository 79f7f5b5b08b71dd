// Contours of the ground, for the page. Points are in cells, with the first cell's centre at (0, 0).

import { max } from "d3-array";
import { contours } from "d3-contour";
import { runsOf } from "../base/arrays.js";
import type { Pair } from "../plot/frame.js";

/** Of the highest ground. */
const HEIGHTS = [1 / 3, 2 / 3];
/** m. Lower ground is round-off. */
const LEAST_HEIGHT = 1e-3;

/** `values` are rows of that many `columns`. A line ends at the border, and beside a NaN. */
export function isolines(values: number[], columns: number, threshold: number): Pair[][] {
  const rows = values.length / columns;
  const isInside = ([i, j]: Pair): boolean =>
    i >= 0 &&
    i <= columns - 1 &&
    [Math.floor, Math.ceil].every((round) => Number.isFinite(values[round(j) * columns + round(i)]));
  const rings = contours().size([columns, rows]).contour(values, threshold).coordinates.flat();
  const lines = rings.flatMap((ring) =>
    runsOf(
      ring.map(([x, y]): Pair => [x - 0.5, y - 0.5]),
      isInside,
    ),
  );
  return lines.filter(({ length }) => length > 1);
}

export function mountainLines(heights: number[], columns: number): Pair[][] {
  const top = max(heights) ?? 0;
  return top > LEAST_HEIGHT ? HEIGHTS.flatMap((share) => isolines(heights, columns, share * top)) : [];
}
