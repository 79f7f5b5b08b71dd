// Zonal means, and cuts along a meridian or a parallel, against height; without heights, curves against latitude.

import { range } from "d3-array";
import { nearestIndex } from "../base/arrays.js";
import { daysOf } from "../base/dataset.js";
import { badInput } from "../base/errors.js";
import { short } from "../base/format.js";
import { type Axis, degreeAxis } from "./axes.js";
import type { Chart } from "./chart.js";
import { endsOf, isPlane, reachesPoles } from "./domain.js";
import type { Figure, Shading } from "./figure.js";
import { axesFrame, type Scalar } from "./frame.js";
import { heightAxis } from "./height-axis.js";
import { latitudeLabel, longitudeLabel } from "./labels.js";
import { lengthAxis, unitOfPlane } from "./map.js";
import { meansFor, need, type PlotChoices, type Results, usualAmong } from "./results.js";
import { headingOf, recordsOf, shadingOf, subjectOf, timeName } from "./subject.js";
import { isBetween, tableField } from "./table.js";
import { hasDay, namesAlong, PlotVariable, refuseVariable } from "./variable.js";
import { zonalCurves, zonalName } from "./zonal-curves.js";

export const [WIDTH, HEIGHT] = [680, 380];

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

function uncropped({ region }: PlotChoices, { dataset }: PlotVariable, axis: Axis): Axis {
  return region ? badInput(`${dataset.path} is on a plane, where --region crops only a map. Leave it out.`) : axis;
}

/** On a plane it is y. */
export function latitudeAxis({ region }: PlotChoices, plotted: PlotVariable): Axis {
  const lats = plotted.latitudes();
  const [south, north] = reachesPoles(lats) && !isPlane(plotted.dataset) ? [-90, 90] : endsOf(lats);
  if (!isPlane(plotted.dataset))
    return degreeAxis("Latitude", region?.[2] ?? south, region?.[3] ?? north, latitudeLabel);
  return uncropped({ region }, plotted, lengthAxis("y", south, north, WIDTH));
}

/** What a section shows of each level, and along what. */
interface Cut {
  readonly axis: Axis;
  readonly places: number[];
  readonly name: string;
  values(each: PlotVariable, record: number, level: number): ArrayLike<number>;
}

/** Along the meridian of `lon`, or the parallel of `lat`; by default the middle meridian, or all of a slice. On a plane both are in the unit of its axes. */
function cutOf(choices: PlotChoices, plotted: PlotVariable): Cut {
  const [{ xs, ys, shape, edges }, { lon, lat }] = [plotted.domain(), choices];
  const isAlongX = !!lat || (lon === undefined && ys.length === 1);
  if (lat && (lon !== undefined || lat.length > 1))
    badInput("a section lies along one line. Give one --lat, or one --lon.");
  const [isFlat, across] = [shape === "plane", isAlongX ? ys : xs];
  const [first, last] = endsOf(across);
  const [unit, metres] = unitOfPlane(edges);
  const given = (lat?.[0] ?? lon ?? Number.NaN) * (isFlat ? metres : 1);
  const wanted = Number.isNaN(given)
    ? (first + last) / 2
    : isFlat || lat
      ? given
      : first + ((((given - first) % 360) + 360) % 360);
  const label = (place: number): string =>
    isFlat
      ? `${isAlongX ? "y" : "x"} = ${short(place / metres)} ${unit}`
      : (isAlongX ? latitudeLabel : longitudeLabel)(Number(place.toFixed(2)));
  if (!isBetween(wanted, first, last))
    badInput(
      `--${isAlongX ? "lat" : "lon"}: ${plotted.dataset.path} runs from ${label(first)} to ${label(last)}. Give a place between them.`,
    );
  const [line, [west, east]] = [nearestIndex(across, wanted), endsOf(xs)];
  const eastward = (): Axis =>
    isFlat
      ? uncropped(choices, plotted, lengthAxis("x", west, east, WIDTH))
      : degreeAxis("Longitude", choices.region?.[0] ?? west, choices.region?.[1] ?? east, longitudeLabel);
  return {
    axis: isAlongX ? eastward() : latitudeAxis(choices, plotted),
    places: [...(isAlongX ? xs : ys)],
    name: `along ${label(across[line])}`,
    values: (each, record, level) =>
      isAlongX ? each.rows(record, level)[line] : each.rows(record, level).map((row) => row[line]),
  };
}

export const cutVariable: Open = (results, name) => {
  const history = need(results, "history");
  const plotted = new PlotVariable(history, name ?? usualAmong(namesAlong(history, "lon"), results.usual.zonal), "lon");
  if (!plotted.levelUnits || plotted.levels.length < 2)
    badInput(`a section needs depths or heights, and ${plotted.name} in ${history.path} has none. Draw a map of it.`);
  return plotted;
};

export function sectionFigure(results: Results, choices: PlotChoices, open: Open): Figure | Chart {
  const subject = (name?: string): PlotVariable => subjectOf(results, choices, (from) => open(from, name, choices));
  const all = choices.variable ? [...new Set(choices.variable.split(","))].map((name) => subject(name)) : [subject()];
  const [plotted] = all;
  if (all.length > 1 || !plotted.levelUnits || plotted.levels.length < 2 || choices.level)
    return { ...zonalCurves(results, choices, all), horizontal: () => latitudeAxis(choices, plotted) };

  const cut = open === cutVariable ? cutOf(choices, plotted) : undefined;
  const [latitude, height] = [cut?.axis ?? latitudeAxis(choices, plotted), heightAxis(plotted, choices)];
  const second = choices.contours ? open(results, choices.contours, choices) : undefined;
  const { sectionArrows } = results.usual;
  if (choices.arrows && !sectionArrows)
    badInput("--arrows: this model has no flux to draw on a section. Leave it out.");
  const flux = choices.arrows ? sectionArrows?.components.map(subject) : undefined;
  for (const other of [second ?? [], flux ?? []].flat()) {
    if (other.levelUnits !== plotted.levelUnits || other.levels.length < 2)
      badInput(`${other.name} is not on levels in ${plotted.levelUnits}, so it cannot be drawn over ${plotted.name}.`);
  }
  const arrows = flux && sectionArrows?.scaled(latitude, height, HEIGHT / WIDTH, flux[1].variable);
  const fieldOf = (each: PlotVariable, record: number): Scalar => {
    const order = range(each.levels.length).sort((a, b) => each.levels[a] - each.levels[b]);
    const own = each.record(plotted.days[record]);
    const rows = order.map((level) => cut?.values(each, own, level) ?? each.zonalMean(own, level));
    const heights = order.map((level) => (height.isLog ? Math.log(each.levels[level]) : each.levels[level]));
    const table = tableField(cut?.places ?? each.latitudes(), heights, (i, j) => rows[j][i]);
    // A second variable, or the axis that a sweep's members share, may reach beyond these levels.
    return (lat, z) => (isBetween(z, heights[0], heights[heights.length - 1]) ? table(lat, z) : Number.NaN);
  };
  const shading = (each: PlotVariable, asked: PlotChoices): Shading => {
    const grows = height.isLog && each.about.isLogInHeight && !asked.interval && !asked.range && !asked.minus;
    return shadingOf(each, { scale: grows ? "log" : "linear", ...asked });
  };
  return {
    frame: (size) => axesFrame(WIDTH * size, HEIGHT * size, latitude, height, 2.5),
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
      cut
        ? headingOf(results, choices, plotted.about.description, cut.name, time)
        : open === meanVariable
          ? headingOf(results, choices, plotted.about.description, `zonal ${time || "means"}`)
          : headingOf(results, choices, zonalName(results, plotted.about.description, plotted.isZonalSum), time),
    note: results.note,
  };
}
