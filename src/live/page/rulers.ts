// The page's axes, with as many ticks as there is room for.

import { range, tickStep, ticks } from "d3-array";
import type { CellAxis } from "../../engine/page.js";
import { type ChartAxis, fractionAlong } from "../../plot/axes.js";
import { numberLabel, scaledLabels, withUnits } from "../../plot/labels.js";
import type { Box } from "../../plot/svg.js";
import type { Margins } from "./camera.js";
import { Lettering } from "./lettering.js";
import { ink, theme } from "./theme.js";

/** An axis with about that many ticks. It `falls` if its labels do from the left or the bottom. */
export type Ruler = (count: number) => ChartAxis & { readonly falls?: boolean };

/** In the size of the text. */
const SPACING = { across: 5.5, up: 2.4 };
const TICK_PIXELS = 4;

/** The room for the titles, and for labels up to that many pixels wide. */
export function axisMargins(widest = 0): Margins {
  const { textSize } = theme();
  return {
    left: Math.max(3.8 * textSize, widest + 2 * TICK_PIXELS),
    right: 1.5 * textSize,
    top: 2 * textSize,
    bottom: 3.1 * textSize,
  };
}

/** One tick would give no scale. */
function roundValues(from: number, to: number, count: number): number[] {
  return (
    range(count, count + 4)
      .map((more) => ticks(from, to, more))
      .find(({ length }) => length > 1) ?? [from]
  );
}

/** A round number that lies nearer to the value than its neighbour does. */
function roundedNear(value: number, neighbour: number): number {
  const step = Math.abs(tickStep(0, Math.min(Math.abs(value) / 2, Math.abs(neighbour - value)), 1)) || 1;
  return Number((step * Math.round(value / step)).toPrecision(12));
}

/** "Depth (m)". A pure number says so. */
export function quantityTitle(name: string, units: string): string {
  return withUnits(name, units === "1" || !units ? "dimensionless" : units);
}

export function valueRuler(name: string, units: string, from: number, to: number): Ruler {
  return (count) => {
    const values = roundValues(from, to, count);
    const scaled = scaledLabels(values, units);
    const marks = values.map((value, n) => ({ value, text: scaled.labels[n] }));
    return { title: quantityTitle(name, scaled.units), from, to, ticks: marks };
  };
}

/** Its values are shares of the whole axis, of which it shows those from `from` to `to`. */
export function cellRuler({ title, edges }: CellAxis, from = 0, to = 1): Ruler {
  const cells = edges.length - 1;
  const sense = Math.sign(edges[cells] - edges[0]);
  const valueAt = (share: number): number => {
    const n = Math.min(cells - 1, Math.floor(share * cells));
    return edges[n] + (share * cells - n) * (edges[n + 1] - edges[n]);
  };
  const shareOf = (value: number): number => {
    const n = Math.max(
      0,
      edges.slice(0, cells).findLastIndex((edge) => sense * edge <= sense * value),
    );
    return (n + (value - edges[n]) / (edges[n + 1] - edges[n])) / cells;
  };
  const along = (part: number): number => valueAt(from + part * (to - from));
  const [first, last] = [along(0), along(1)];
  // Even steps of such a coordinate would crowd at one end.
  const isStretched = [0.25, 0.5, 0.75].some((part) => Math.abs((along(part) - first) / (last - first) - part) > 0.15);
  return (count) => {
    const values = isStretched
      ? range(0.5, count + 1).map((n) => roundedNear(along(n / (count + 1)), along((n + 0.5) / (count + 1))))
      : roundValues(first, last, count);
    const marks = [...new Set(values)].map((value) => ({ value: shareOf(value), text: numberLabel(value) }));
    const shown = marks.filter(({ value }) => value > from - 1e-9 && value < to + 1e-9);
    return { title, from, to, ticks: shown, falls: sense < 0 };
  };
}

export function fittedAxis(ruler: Ruler, way: keyof typeof SPACING, pixels: number): ReturnType<Ruler> {
  return ruler(Math.max(1, Math.min(7, Math.floor(pixels / (SPACING[way] * theme().textSize)))));
}

/** Below that box. */
export function drawTicksAcross(pen: CanvasRenderingContext2D, lettering: Lettering, box: Box, axis: ChartAxis): void {
  const bottom = box.y + box.height;
  for (const { value, text } of axis.ticks) {
    const x = box.x + box.width * fractionAlong(axis, value);
    if (lettering.fit(text, x, bottom + 1.12 * theme().textSize, "centre"))
      pen.fillRect(x - 0.5, bottom, 1, TICK_PIXELS);
  }
}

/** The vertical axis has its title above it, where a shallow tank has room for one too. */
export function drawRulers(pen: CanvasRenderingContext2D, box: Box, across: ChartAxis, up: ReturnType<Ruler>): void {
  const [lettering, { textSize }, bottom] = [new Lettering(pen), theme(), box.y + box.height];
  pen.setLineDash([]);
  Object.assign(pen, { strokeStyle: ink(0.3), lineWidth: 1 }).strokeRect(box.x, box.y, box.width, box.height);
  lettering.fit(across.title, box.x + box.width / 2, bottom + 2.35 * textSize, "centre");
  lettering.fit(`${up.falls ? "↓" : "↑"} ${up.title}`, box.x - 2.5 * textSize, box.y - 1.25 * textSize, "left");
  for (const { value, text } of up.ticks) {
    const y = bottom - box.height * fractionAlong(up, value);
    if (lettering.fit(text, box.x - TICK_PIXELS - 2, y, "right"))
      pen.fillRect(box.x - TICK_PIXELS, y - 0.5, TICK_PIXELS, 1);
  }
  drawTicksAcross(pen, lettering, box, across);
}
