// A smooth field from values over two rising coordinates.

import { bisectRight, extent } from "d3-array";
import { bounded, type Scalar } from "./frame.js";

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
  // A curve would dip below the edge of a plateau.
  const isLevel = (other: number): boolean => Math.abs(other - left) <= 1e-6 * Math.abs(left);
  if (isLevel(right) && (isLevel(value(before)) || isLevel(value(after)))) return left + t * (right - left);
  // Next to a missing value it is straight, so that the gap does not spread.
  return left + t * (right - left) + (t * (1 - t) * ((1 - t) * leaving - t * arriving) || 0);
}

/** Whether a place on an axis lies between two ends, given in either order, but for round-off. */
export function isBetween(place: number, from: number, to: number): boolean {
  return Math.abs(place - (from + to) / 2) <= 0.50001 * Math.abs(to - from);
}

export function tableField(xs: readonly number[], ys: readonly number[], value: Scalar): Scalar {
  const [least = 0, most = 0] = extent(xs.flatMap((_, i) => ys.map((_, j) => value(i, j))));
  return bounded((x, y) => interpolate(ys, (j) => interpolate(xs, (i) => value(i, j), x), y), least, most);
}
