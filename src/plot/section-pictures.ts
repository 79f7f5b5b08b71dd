// Zonal means, and cuts along a meridian or a parallel, against height; without heights, curves.

import { range } from "d3-array";
import { daysOf } from "../base/dataset.js";
import { badInput } from "../base/errors.js";
import type { Chart } from "./chart.js";
import { type Cut, HEIGHT, WIDTH, zonalCut } from "./cuts.js";
import type { Figure, Shading } from "./figure.js";
import { axesFrame, type Scalar } from "./frame.js";
import { heightAxis } from "./height-axis.js";
import { meansFor, need, type PlotChoices, type Results, usualAmong } from "./results.js";
import { sectionCurves, zonalName } from "./section-curves.js";
import { headingOf, recordsOf, shadingOf, subjectOf, timeName } from "./subject.js";
import { isBetween, tableField } from "./table.js";
import { atTruePressures } from "./terrain.js";
import { hasDay, namesAlong, PlotVariable, refuseVariable } from "./variable.js";

type Open = (results: Results, name: string | undefined, choices: PlotChoices) => PlotVariable;

/** From zonal.nc, which has more records, if it has the variable; else from the history. */
export const zonalVariable: Open = (results, variable, { day = [], level }) => {
  const datasets = [results.zonal, results.history].filter((dataset) => dataset !== undefined);
  if (datasets.length === 0) need(results, "history");
  const names = [...new Set(datasets.flatMap((dataset) => namesAlong(dataset, "lat")))];
  const name = variable ?? usualAmong(names, results.usual.zonal);
  const having = datasets.filter((dataset) => dataset.variables.has(name));
  const fitting = having.find(
    (dataset) =>
      day.every((wanted) => hasDay(daysOf(dataset) ?? [], wanted)) &&
      (!level?.units || new PlotVariable(dataset, name, "lat").levelUnits === level.units),
  );
  return new PlotVariable(
    fitting ?? having[0] ?? refuseVariable({ ...datasets[0], path: results.path }, name, names),
    name,
    "lat",
  );
};

export const meanVariable: Open = (results, name, choices) => {
  const mean = need(results, meansFor(choices));
  return new PlotVariable(mean, name ?? usualAmong(namesAlong(mean, "lat"), results.usual.zonal), "lat");
};

export const cutVariable: Open = (results, name) => {
  const history = need(results, "history");
  return new PlotVariable(history, name ?? usualAmong(namesAlong(history, "lon"), results.usual.zonal), "lon");
};

export function sectionFigure(results: Results, choices: PlotChoices, open: Open, along = zonalCut): Figure | Chart {
  const subject = (name?: string): PlotVariable => subjectOf(results, choices, (from) => open(from, name, choices));
  const all = choices.variable ? [...new Set(choices.variable.split(","))].map((name) => subject(name)) : [subject()];
  const [plotted] = all;
  const cutThrough = (each: PlotVariable): Cut => along(choices, each);
  if (all.length > 1 || !plotted.levelUnits || plotted.levels.length < 2 || choices.level)
    return sectionCurves(results, choices, all, cutThrough);

  const [cut, height] = [cutThrough(plotted), heightAxis(plotted, choices)];
  const second = choices.contours ? open(results, choices.contours, choices) : undefined;
  const { sectionArrows } = results.usual;
  if (choices.arrows && !sectionArrows)
    badInput("--arrows: this model has no flux to draw on a section. Leave it out.");
  const flux = choices.arrows ? sectionArrows?.components.map(subject) : undefined;
  for (const other of [second ?? [], flux ?? []].flat()) {
    if (other.levelUnits !== plotted.levelUnits || other.levels.length < 2)
      badInput(`${other.name} is not on levels in ${plotted.levelUnits}, so it cannot be drawn over ${plotted.name}.`);
  }
  const arrows = flux && sectionArrows?.scaled(cut.axis, height, HEIGHT / WIDTH, flux[1].variable);
  const fieldOf = (each: PlotVariable, record: number): Scalar => {
    const order = range(each.levels.length).sort((a, b) => each.levels[a] - each.levels[b]);
    const [own, { name, places, values }] = [each.record(plotted.days[record]), cutThrough(each)];
    const rows = order.map((level) => values(each, own, level));
    const heights = order.map((level) => (height.isLog ? Math.log(each.levels[level]) : each.levels[level]));
    const onLevels = tableField(places, heights, (i, j) => rows[j][i]);
    const table = name ? atTruePressures(onLevels, each, own, cut, heights, height.isLog) : onLevels;
    // A second variable, or the axis that a sweep's members share, may reach beyond these levels.
    return (lat, z) => (isBetween(z, heights[0], heights[heights.length - 1]) ? table(lat, z) : Number.NaN);
  };
  const shading = (each: PlotVariable, asked: PlotChoices): Shading => {
    const grows = height.isLog && each.about.isLogInHeight && !asked.interval && !asked.range && !asked.minus;
    return shadingOf(each, { scale: grows ? "log" : "linear", ...asked });
  };
  return {
    frame: (size) => axesFrame(WIDTH * size, HEIGHT * size, cut.axis, height, 2.5),
    panels: recordsOf(results, choices, plotted).map((record) => () => {
      const [north, up] = flux?.map((each) => fieldOf(each, record)) ?? [];
      return {
        caption: timeName(plotted, record),
        fill: fieldOf(plotted, record),
        lines: second && fieldOf(second, record),
        arrows: arrows && ((lat, z) => [north(lat, z) * arrows.weights(z)[0], up(lat, z) * arrows.weights(z)[1]]),
      };
    }),
    axis: height.isLog ? "log" : "linear",
    shading: shading(plotted, choices),
    lines: second && shading(second, { interval: choices.contourInterval }),
    arrowKey: arrows?.key,
    heading: (time) =>
      cut.name
        ? headingOf(results, choices, plotted.about.description, cut.name, time)
        : open === meanVariable
          ? headingOf(results, choices, plotted.about.description, `zonal ${time || "means"}`)
          : headingOf(results, choices, zonalName(results, plotted.about.description, plotted.isZonalSum), time),
    note: results.note,
  };
}
