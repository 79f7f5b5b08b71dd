// Curves: one to a panel.

import { range, ticks } from "d3-array";
import { extremes } from "../base/arrays.js";
import { short } from "../base/format.js";
import { type Axis, drawAxes, fractionAlong } from "./axes.js";
import { prettyUnits, scaledLabels } from "./labels.js";
import { type Box, element, type Heading, label, picture, polyline, TOP, within } from "./svg.js";

export interface Curve {
  readonly name: string;
  readonly units: string;
  readonly xs: ArrayLike<number>;
  readonly ys: ArrayLike<number>;
}

/** Curves against one axis, one to a panel. */
export interface Sheet {
  readonly curves: readonly Curve[];
  readonly horizontal: Axis;
  readonly heading: Heading;
  readonly isSeries: boolean;
}

export const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
export const WIDTH = 680;
export const LEFT = 92;

/** The highest and the lowest point for each pixel, so that a long series keeps its spikes in a small file. */
function thinned(points: number[][]): number[][] {
  const group = Math.ceil(points.length / WIDTH);
  if (group <= 2) return points;
  return range(0, points.length, group).flatMap((start) => {
    const byHeight = points.slice(start, start + group).sort((a, b) => a[1] - b[1]);
    return [byHeight[0], byHeight[byHeight.length - 1]].sort((a, b) => a[0] - b[0]);
  });
}

export function drawCurve(
  box: Box,
  horizontal: Axis,
  vertical: Axis,
  xs: number[],
  ys: number[],
  stroke: string,
): string {
  const points = xs.map((x, i) => [
    box.width * fractionAlong(horizontal, x),
    box.height * (1 - Math.max(-1, fractionAlong(vertical, ys[i]))),
  ]);
  const drawn = thinned(points.filter((point) => point.every(Number.isFinite)));
  if (drawn.length === 0) return "";
  const line = {
    d: polyline(drawn.length > 1 ? drawn : [drawn[0], drawn[0]]),
    fill: "none",
    stroke,
    "stroke-width": drawn.length > 1 ? 1.5 : 6,
  };
  return within(box, element("path", { ...line, "stroke-linejoin": "round", "stroke-linecap": "round" }));
}

/** Linear, around the values; `flatMargin` is for values that are all equal. */
export function valueAxis(values: readonly number[], units: string, pixels: number, flatMargin: number): Axis {
  const drawn = values.filter(Number.isFinite);
  const [least, most] = drawn.length > 0 ? extremes(drawn) : [0, 0];
  const margin = 0.08 * (most - least) || flatMargin;
  const marks = ticks(least - margin, most + margin, Math.round(pixels / 40));
  const scaled = scaledLabels(marks, units);
  return {
    title: scaled.units,
    from: least - margin,
    to: most + margin,
    ticks: marks.map((value, i) => ({ value, text: scaled.labels[i] })),
  };
}

/** A nearly conserved quantity is drawn as its change since the start, which its own digits would hide. */
function drawPanel(box: Box, horizontal: Axis, { name, units, xs, ys }: Curve, isSeries: boolean): string {
  const finite = Array.from(ys).filter(Number.isFinite);
  const [start = 0] = finite;
  const isSteady = isSeries && start !== 0 && finite.every((y) => Math.abs(y - start) < 0.01 * Math.abs(start));
  const values = Array.from(ys, (y) => (isSteady ? (y - start) / start : y));
  // Variation below the precision of a single is round-off.
  const isFlat = !isSeries && finite.every((y) => Math.abs(y - start) <= 1e-6 * Math.abs(start));
  const vertical = valueAxis(isFlat ? [start] : values, isSteady ? "" : units, box.height, isSteady ? 1e-16 : 1);
  const caption = isSteady ? `${name}: relative change from ${short(start, 7)} ${prettyUnits(units)}` : name;
  return (
    label(box.x, box.y - 6, caption, "start") +
    drawCurve(box, horizontal, vertical, Array.from(xs), values, COLOURS[0]) +
    drawAxes(box, horizontal, vertical)
  );
}

export function drawSheet({ curves, horizontal, heading, isSeries }: Sheet): string {
  const height = curves.length === 1 ? 340 : 110;
  const pitch = height + 50;
  const panels = curves.map((curve, i) =>
    drawPanel(
      { x: LEFT, y: TOP + 14 + i * pitch, width: WIDTH, height },
      i === curves.length - 1 ? horizontal : { ...horizontal, title: "" },
      curve,
      isSeries,
    ),
  );
  return picture(LEFT + WIDTH + 30, TOP + 14 + curves.length * pitch, heading, panels.join(""));
}
