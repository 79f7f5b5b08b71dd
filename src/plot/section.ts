// Contours over two rising coordinates: latitude and pressure, or time and latitude.

import { bisectRight } from "d3-array";
import { type Axis, drawAxes, valueAlong } from "./axes.js";
import { drawContours, type Shading } from "./contours.js";
import { BAR_ROOM, drawColourBar } from "./scale.js";
import { type Heading, picture, TOP } from "./svg.js";

export interface Table {
  readonly xs: readonly number[];
  readonly ys: readonly number[];
  value(i: number, j: number): number;
}

/** A smooth curve through the nodes, with slopes from the neighbours; beyond the ends it keeps their values. */
function interpolate(nodes: readonly number[], value: (i: number) => number, x: number): number {
  const last = nodes.length - 1;
  const i = bisectRight(nodes, x) - 1;
  if (i < 0 || i >= last) return value(Math.max(i, 0));
  const [before, after] = [Math.max(i - 1, 0), Math.min(i + 2, last)];
  const [left, right, width] = [value(i), value(i + 1), nodes[i + 1] - nodes[i]];
  const leaving = (width * (right - value(before))) / (nodes[i + 1] - nodes[before]) - (right - left);
  const arriving = (width * (value(after) - left)) / (nodes[after] - nodes[i]) - (right - left);
  const t = (x - nodes[i]) / width;
  return left + t * (right - left) + t * (1 - t) * ((1 - t) * leaving - t * arriving);
}

export function drawSection(
  table: Table,
  horizontal: Axis,
  vertical: Axis,
  shading: Shading,
  heading: Heading,
): string {
  const box = { x: 78, y: TOP, width: 680, height: 380 };
  const sample = (x: number, y: number): number =>
    interpolate(
      table.ys,
      (j) => interpolate(table.xs, (i) => table.value(i, j), valueAlong(horizontal, x)),
      valueAlong(vertical, 1 - y),
    );
  const { svg, scale } = drawContours(box, sample, shading, 2.5);
  return picture(
    box.x + box.width + BAR_ROOM,
    TOP + box.height + 50,
    heading,
    svg + drawAxes(box, horizontal, vertical) + drawColourBar(box, scale, shading.units),
  );
}
