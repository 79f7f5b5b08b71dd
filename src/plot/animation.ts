// The frames of the report's map: a byte for each point, thinned in space, level and time to fit a budget.

import { extent, greatest } from "d3-array";
import type { Dataset } from "../base/dataset.js";
import { short } from "../base/format.js";
import { rgba } from "./colour-maps.js";
import { capitalised, scaledLabels } from "./labels.js";
import type { AnimatedVariable, Animation } from "./player.js";
import { createScale } from "./scale.js";
import { evenlySpaced } from "./subject.js";
import { drawableAlong, PlotVariable } from "./variable.js";

/** Base64 makes this 14 MB. */
const BUDGET = 10.5e6;
const MOST_COLUMNS = 256;
/** Levels give way before the frames get fewer than this. */
const FEWEST_FRAMES = 24;

function framesOf(
  plotted: PlotVariable,
  level: number,
  /** −1 where it has none. */
  records: readonly number[],
  columns: number,
): AnimatedVariable["levels"][number] {
  const rows = columns / 2;
  const values = new Float32Array(records.length * rows * columns).fill(Number.NaN);
  records.forEach((record, frame) => {
    if (record < 0) return;
    const field = plotted.field(record, level);
    for (let i = 0; i < rows * columns; i++) {
      const lat = Math.PI * (0.5 - (Math.floor(i / columns) + 0.5) / rows);
      values[frame * rows * columns + i] = field(Math.PI * ((2 * (i % columns)) / columns - 1), lat);
    }
  });
  const [least = 0, most = 0] = extent(values);
  const { edges, colours } = createScale(plotted.name, least, most);
  const toByte = (value: number): number => 1 + (254 * (value - edges[0])) / (edges[edges.length - 1] - edges[0]);
  const frames = btoa(Array.from(Uint8ClampedArray.from(values, toByte), (byte) => String.fromCharCode(byte)).join(""));
  return { ...scaledLabels(edges, plotted.units), edges: edges.map(toByte), colours: colours.map(rgba), frames };
}

/** It opens on the variable `first`. */
export function animationOf(history: Dataset, first?: string): { animation: Animation; thinned: boolean } {
  const plottable = drawableAlong(history, "lon")
    .sort((a, b) => Number(b === first) - Number(a === first))
    .map((name) => new PlotVariable(history, name, "lon"));
  const days =
    greatest(
      plottable.map(({ days }) => (days.length > 0 ? days : [0])),
      ({ length }) => length,
    ) ?? [];
  const columns = Math.min(MOST_COLUMNS, history.dimensions.get("lon") ?? MOST_COLUMNS);
  const maps = BUDGET / (columns * (columns / 2));
  const levelCount = Math.floor(maps / (plottable.length * Math.min(days.length, FEWEST_FRAMES)));
  const levels = plottable.map((plotted) => evenlySpaced(plotted.levels.length, levelCount));
  const records = evenlySpaced(days.length, Math.floor(maps / levels.flat().length));
  const recordsIn = (plotted: PlotVariable): number[] =>
    records.map((record) => (plotted.days.length > 0 ? plotted.find(days[record]) : 0));
  const variables = plottable.map((plotted, i) => ({
    name: `${capitalised(plotted.description)} (${plotted.name})${plotted.span(0) ? ", mean since the record before" : ""}`,
    levelNames: plotted.levels.length > 0 ? levels[i].map((level) => plotted.levelName(level)) : [],
    levels: levels[i].map((level) => framesOf(plotted, level, recordsIn(plotted), columns)),
  }));
  const thinned =
    records.length < days.length || plottable.some((plotted, i) => levels[i].length < plotted.levels.length);
  return {
    animation: { days: records.map((record) => short(days[record], 5)), columns, rows: columns / 2, variables },
    thinned,
  };
}
