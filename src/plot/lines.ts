// Curves: series in panels, and spectra on logarithmic axes.

import { range, ticks } from "d3-array";
import { extremes } from "../base/arrays.js";
import { short } from "../base/format.js";
import { type Axis, drawAxes, fractionAlong } from "./axes.js";
import { numberLabel, powerOfTen, prettyUnits, scaledLabels } from "./labels.js";
import { type Box, element, type Heading, label, picture, polyline, segment, TOP, within } from "./svg.js";

export interface Curve {
  readonly name: string;
  readonly units: string;
  readonly xs: ArrayLike<number>;
  readonly ys: ArrayLike<number>;
}

const COLOURS = ["#0072b2", "#d55e00", "#009e73"];
const WIDTH = 680;
const LEFT = 92;

/** The highest and the lowest point for each pixel, so that a long series keeps its spikes in a small file. */
function thinned(points: number[][]): number[][] {
  const group = Math.ceil(points.length / WIDTH);
  if (group <= 2) return points;
  return range(0, points.length, group).flatMap((start) => {
    const byHeight = points.slice(start, start + group).sort((a, b) => a[1] - b[1]);
    return [byHeight[0], byHeight[byHeight.length - 1]].sort((a, b) => a[0] - b[0]);
  });
}

function drawCurve(box: Box, horizontal: Axis, vertical: Axis, xs: number[], ys: number[], stroke: string): string {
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

/** A nearly conserved quantity is drawn as its change since the start, which its own digits would hide. */
function drawPanel(box: Box, horizontal: Axis, { name, units, xs, ys }: Curve): string {
  const finite = Array.from(ys).filter(Number.isFinite);
  const [start = 0] = finite;
  const isSteady = start !== 0 && finite.every((y) => Math.abs(y - start) < 0.01 * Math.abs(start));
  const values = Array.from(ys, (y) => (isSteady ? (y - start) / start : y));
  const drawn = values.filter(Number.isFinite);
  const [least, most] = drawn.length > 0 ? extremes(drawn) : [0, 0];
  const margin = 0.08 * (most - least) || (isSteady ? 1e-16 : 1);
  const marks = ticks(least - margin, most + margin, Math.round(box.height / 40));
  const scaled = scaledLabels(marks, isSteady ? "" : units);
  const vertical = {
    title: scaled.units,
    from: least - margin,
    to: most + margin,
    ticks: marks.map((value, i) => ({ value, text: scaled.labels[i] })),
  };
  const caption = isSteady ? `${name}: relative change from ${short(start, 7)} ${prettyUnits(units)}` : name;
  return (
    label(box.x, box.y - 6, caption, "start") +
    drawCurve(box, horizontal, vertical, Array.from(xs), values, COLOURS[0]) +
    drawAxes(box, horizontal, vertical)
  );
}

export function drawPanels(curves: readonly Curve[], horizontal: Axis, heading: Heading): string {
  const height = curves.length === 1 ? 340 : 110;
  const pitch = height + 50;
  const panels = curves.map((curve, i) =>
    drawPanel(
      { x: LEFT, y: TOP + 14 + i * pitch, width: WIDTH, height },
      i === curves.length - 1 ? horizontal : { ...horizontal, title: "" },
      curve,
    ),
  );
  return picture(LEFT + WIDTH + 30, TOP + 14 + curves.length * pitch, heading, panels.join(""));
}

/** Powers of ten that a spectrum shows below its peak. */
const DECADES = 14;

/** The curves share their units and their wavenumbers, which start at 0. */
export function drawSpectra(curves: readonly Curve[], quantity: string, heading: Heading): string {
  const box = { x: LEFT, y: TOP, width: WIDTH, height: 400 };
  const logs = curves.map(({ ys }) => Array.from(ys, Math.log10).slice(1));
  const finite = logs.flat().filter(Number.isFinite);
  const top = finite.length > 0 ? Math.floor(Math.max(...finite)) + 1 : 1;
  const bottom = Math.max(top - DECADES, Math.floor(Math.min(...finite, top - 1)));
  const powers = range(bottom, top + 1).filter((power) => top - bottom < 9 || power % 2 === 0);
  const vertical = {
    title: `${quantity} (${prettyUnits(curves[0].units)})`,
    from: bottom,
    to: top,
    ticks: powers.map((value) => ({ value, text: powerOfTen(value) })),
  };
  const degrees = Array.from(curves[0].xs).slice(1);
  const marks = [1, 10, 100, 1000].flatMap((ten) => [ten, 2 * ten, 5 * ten]).filter((n) => n <= degrees.length);
  const horizontal = {
    title: "Total wavenumber",
    from: 0,
    to: Math.log10(degrees.length),
    ticks: marks.map((n) => ({ value: Math.log10(n), text: numberLabel(n) })),
  };
  const drawn = curves.map(({ name }, i) => {
    const y = box.y + box.height - 16 - 18 * (curves.length - 1 - i);
    const key = segment(box.x + 14, y - 4, box.x + 38, y - 4, COLOURS[i]) + label(box.x + 44, y, name, "start", 12);
    return drawCurve(box, horizontal, vertical, degrees.map(Math.log10), logs[i], COLOURS[i]) + key;
  });
  return picture(
    LEFT + WIDTH + 30,
    TOP + box.height + 50,
    heading,
    drawn.join("") + drawAxes(box, horizontal, vertical),
  );
}
