// Curves against the logarithm of the wavenumber. They share their units and their wavenumbers, which start at 0.

import { max, range } from "d3-array";
import { type Axis, drawAxes, fractionAlong } from "./axes.js";
import { numberLabel, powerOfTen, prettyUnits } from "./labels.js";
import { COLOURS, type Curve, drawCurve, LEFT, valueAxis, WIDTH } from "./lines.js";
import type { Choices } from "./results.js";
import { element, type Heading, haloed, label, picture, polyline, segment, TOP, within } from "./svg.js";

interface Spectrum extends Curve {
  readonly colour: number;
  readonly isDashed: boolean;
}

const BOX = { x: LEFT, y: TOP, width: WIDTH, height: 400 };
/** Powers of ten that a spectrum shows below its peak. */
const DECADES = 14;

function plot(
  curves: readonly Spectrum[],
  values: number[][],
  vertical: Axis,
  heading: Heading,
  under: string,
): string {
  const degrees = Array.from(curves[0].xs).slice(1);
  const marks = [1, 10, 100, 1000].flatMap((ten) => [ten, 2 * ten, 5 * ten]).filter((n) => n <= degrees.length);
  const horizontal = {
    title: "Total wavenumber",
    from: 0,
    to: Math.log10(degrees.length),
    ticks: marks.map((n) => ({ value: Math.log10(n), text: numberLabel(n) })),
  };
  const drawn = curves.map(({ name, colour, isDashed }, i) => {
    const [y, stroke] = [BOX.y + BOX.height - 16 - 18 * (curves.length - 1 - i), COLOURS[colour % COLOURS.length]];
    const lines =
      drawCurve(BOX, horizontal, vertical, degrees.map(Math.log10), values[i], stroke) +
      segment(BOX.x + 14, y - 4, BOX.x + 38, y - 4, stroke);
    return {
      lines: isDashed ? element("g", { "stroke-dasharray": "5 4" }, lines) : lines,
      name: haloed(label(BOX.x + 44, y, name, "start", 12)),
    };
  });
  const content = [under, ...drawn.map(({ lines }) => lines), ...drawn.map(({ name }) => name)].join("");
  return picture(LEFT + WIDTH + 30, TOP + BOX.height + 50, heading, content + drawAxes(BOX, horizontal, vertical));
}

export function drawSpectra(
  curves: readonly Spectrum[],
  quantity: string,
  heading: Heading,
  slopes: Choices["slopes"] = [],
): string {
  const logs = curves.map(({ ys }) => Array.from(ys, Math.log10).slice(1));
  const finite = logs.flat().filter(Number.isFinite);
  const decades = Math.log10(logs[0].length);
  // The reference lines fan out over the middle wavenumbers, from a point that keeps them above the curves.
  const ends = [0.45 * decades, 0.85 * decades];
  const starts = slopes.flatMap(({ value }) =>
    logs.flatMap((log) =>
      log
        .map((y, i) => y - value * (Math.log10(i + 1) - ends[0]))
        .slice(Math.floor(10 ** ends[0]) - 1, Math.ceil(10 ** ends[1])),
    ),
  );
  const start = (max(starts.filter(Number.isFinite)) ?? 0) + 0.4;
  const guides = slopes.map(({ value, text }) => ({ text, ys: [start, start + value * (ends[1] - ends[0])] }));
  const top = finite.length > 0 ? Math.floor(Math.max(...finite, ...guides.flatMap(({ ys }) => ys))) + 1 : 1;
  const bottom = Math.max(top - DECADES, Math.floor(Math.min(...finite, top - 1)));
  const powers = range(bottom, top + 1).filter((power) => top - bottom < 9 || power % 2 === 0);
  const vertical = {
    title: `${quantity} (${prettyUnits(curves[0].units)})`,
    from: bottom,
    to: top,
    ticks: powers.map((value) => ({ value, text: powerOfTen(value) })),
  };
  const lines = guides.map(({ text, ys }) => {
    const points = ends.map((x, i) => [(WIDTH * x) / decades, BOX.height * (1 - fractionAlong(vertical, ys[i]))]);
    const power = element("tspan", { dy: -6, "font-size": 10 }, text.replace("-", "−"));
    return (
      element("path", { class: "slope", d: polyline(points), stroke: "#444", "stroke-dasharray": "6 3" }) +
      element("text", { x: points[1][0] + 5, y: points[1][1] + 4, "font-size": 13 }, `n${power}`)
    );
  });
  return plot(curves, logs, vertical, heading, lines.length > 0 ? within(BOX, lines.join("")) : "");
}

/** Fluxes have a sign, so their axis is linear. */
export function drawFluxes(curves: readonly Spectrum[], heading: Heading): string {
  const values = curves.map(({ ys }) => Array.from(ys).slice(1));
  const vertical = valueAxis([0, ...values.flat()], curves[0].units, BOX.height, 1);
  const zero = BOX.y + BOX.height * (1 - fractionAlong(vertical, 0));
  return plot(curves, values, vertical, heading, segment(BOX.x, zero, BOX.x + WIDTH, zero, "#999"));
}
