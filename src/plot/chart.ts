// Several lines to a panel, with one legend for all panels.

import { range } from "d3-array";
import { extremes } from "../base/arrays.js";
import { clipped } from "../base/format.js";
import { type Axis, drawAxes, fractionAlong } from "./axes.js";
import { COLOUR_MAPS } from "./colour-maps.js";
import { numberLabel, powerOfTen, prettyUnits } from "./labels.js";
import { COLOURS, drawCurve, LEFT, valueAxis } from "./lines.js";
import { type Box, element, type Heading, label, picture, segment, TOP } from "./svg.js";

export interface Line {
  /** Lines of one name share a colour. */
  readonly name: string;
  readonly xs: readonly number[];
  readonly ys: readonly number[];
  /** Beside each point. */
  readonly remarks?: readonly string[];
}

export interface ChartPanel {
  readonly caption: string;
  readonly units: string;
  readonly lines: readonly Line[];
  readonly isLog?: boolean;
}

export interface Chart {
  readonly heading: Heading;
  /** In the units of the lines' `xs`. */
  readonly horizontal: Axis;
  readonly panels: readonly ChartPanel[];
  readonly hasMarkers?: boolean;
}

const WIDTH = 600;
const LEGEND_PITCH = 18;
const MOST_DECADES = 16;

/** Its values are powers of ten. */
function decadeAxis(powers: readonly number[], units: string): Axis {
  const finite = powers.filter(Number.isFinite);
  const [least, most] = finite.length > 0 ? extremes(finite) : [0, 0];
  const to = Math.floor(most) + 1;
  const from = Math.max(Math.floor(least), to - MOST_DECADES);
  const marked = range(from, to + 1).filter((power) => to - from < 7 || power % 2 === 0);
  return { title: prettyUnits(units), from, to, ticks: marked.map((value) => ({ value, text: powerOfTen(value) })) };
}

/** With a tick at each of the places, where there is room for its text. */
export function axisThrough(title: string, places: readonly number[], text: (place: number) => string): Axis {
  const sorted = [...new Set(places)].sort((a, b) => a - b);
  const margin = 0.06 * (sorted[sorted.length - 1] - sorted[0]) || 1;
  const [from, to] = [sorted[0] - margin, sorted[sorted.length - 1] + margin];
  const ticks: { value: number; text: string }[] = [];
  for (const value of sorted) {
    const [tick, last] = [{ value, text: clipped(text(value), 18) }, ticks.at(-1)];
    const room = last && (WIDTH * (value - last.value)) / (to - from) - 4.2 * (tick.text.length + last.text.length);
    if (room === undefined || room > 6) ticks.push(tick);
  }
  return { title, from, to, ticks };
}

/** For places that are the common logarithms of numbers. */
export function logAxisThrough(title: string, places: readonly number[]): Axis {
  return axisThrough(title, places, (place) => numberLabel(Number((10 ** place).toPrecision(5))));
}

function drawPanel(
  box: Box,
  horizontal: Axis,
  panel: ChartPanel,
  colourOf: Map<string, string>,
  marks: boolean,
): string {
  const heights = panel.lines.map(({ ys }) => ys.map((y) => (panel.isLog ? Math.log10(y) : y)));
  const finite = heights.flat().filter(Number.isFinite);
  // Differences in the last digits of a conserved quantity are round-off.
  const isFlat = finite.every((y) => Math.abs(y - finite[0]) <= 1e-11 * Math.abs(y));
  const vertical = panel.isLog
    ? decadeAxis(finite, panel.units)
    : valueAxis(isFlat ? finite.slice(0, 1) : finite, panel.units, box.height, Math.abs(finite[0]) / 100 || 1);
  const lines = panel.lines.map(({ name, xs, remarks }, index) => {
    const [ys, colour = "black"] = [heights[index], colourOf.get(name)];
    const markers = xs.map((x, i) => {
      const [cx, up] = [box.x + box.width * fractionAlong(horizontal, x), fractionAlong(vertical, ys[i])];
      if (!(marks && up >= 0)) return "";
      const cy = box.y + box.height * (1 - up);
      const remark = remarks?.[i] ? label(cx + 4, cy - 9, remarks[i], "middle", 11) : "";
      return element("circle", { cx, cy, r: 3.5, fill: colour }) + remark;
    });
    return drawCurve(box, horizontal, vertical, [...xs], ys, colour) + markers.join("");
  });
  return label(box.x, box.y - 6, panel.caption, "start") + lines.join("") + drawAxes(box, horizontal, vertical);
}

export function drawChart({ heading, horizontal, panels, hasMarkers = false }: Chart): string {
  const names = [...new Set(panels.flatMap(({ lines }) => lines.map(({ name }) => name)))];
  const colourOf = new Map(
    names.map((name, i) => [
      name,
      names.length > COLOURS.length ? COLOUR_MAPS.turbo((i + 1) / (names.length + 1)) : COLOURS[i],
    ]),
  );
  const height = panels.length === 1 ? 360 : 150;
  const pitch = height + 50;
  const top = TOP + 14;
  const drawn = panels.map((panel, i) =>
    drawPanel(
      { x: LEFT + 20, y: top + i * pitch, width: WIDTH, height },
      i === panels.length - 1 ? horizontal : { ...horizontal, title: "" },
      panel,
      colourOf,
      hasMarkers,
    ),
  );
  const right = LEFT + WIDTH + 40;
  const every = Math.ceil((names.length * LEGEND_PITCH) / (panels.length * pitch - 50));
  const listed = names.filter((name, i) => name && i % every === 0);
  const legend = listed.map((name, i) => {
    const y = top + 8 + i * LEGEND_PITCH;
    const sample = element("g", { "stroke-width": 2.5 }, segment(right, y, right + 20, y, colourOf.get(name)));
    return sample + label(right + 26, y + 4, clipped(name, 50), "start", 12);
  });
  const room = Math.max(0, ...listed.map((name) => 36 + 7 * clipped(name, 50).length));
  return picture(right + room + 10, top + panels.length * pitch, heading, drawn.join("") + legend.join(""));
}
