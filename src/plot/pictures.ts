// Each kind of picture, from a job's files to SVG.

import { type Dataset, daysOf } from "../base/dataset.js";
import { badInput } from "../base/errors.js";
import { short } from "../base/format.js";
import { degreeAxis, linearAxis } from "./axes.js";
import type { Shading } from "./contours.js";
import { capitalised, latitudeLabel } from "./labels.js";
import { drawPanels, drawSpectra } from "./lines.js";
import { drawMap, type MapView } from "./map.js";
import { drawSection } from "./section.js";
import type { Heading } from "./svg.js";
import { isSameDay, namesAlong, PlotVariable, refuseVariable } from "./variable.js";

export interface Results {
  readonly path: string;
  readonly title: string;
  readonly history?: Dataset;
  readonly zonal?: Dataset;
  readonly mean?: Dataset;
  readonly spectra?: Dataset;
  readonly series?: Dataset;
  /** Of a column of the series. */
  seriesUnits(name: string): string;
}

export interface Choices extends Partial<MapView> {
  readonly variable?: string;
  readonly day?: number;
  readonly level?: number;
  readonly interval?: number;
  readonly range?: readonly number[];
  readonly title?: string;
}

type Draw = (results: Results, choices: Choices) => string;

function need(results: Results, file: "history" | "mean" | "spectra" | "series"): Dataset {
  const hints = { history: "", series: "", spectra: "", mean: " A job has time means once it has passed mean.start." };
  return (
    results[file] ??
    badInput(
      `${results.path} has no ${file}.${file === "series" ? "csv" : "nc"}, which this kind of picture needs.${hints[file]}`,
    )
  );
}

function headingOf(results: Results, { title }: Choices, what: string, ...details: string[]): Heading {
  const rest = details.filter(Boolean);
  return title
    ? { title, subtitle: [what, ...rest].join(", ") }
    : { title: capitalised(what), subtitle: [results.title, ...rest].filter(Boolean).join(", ") };
}

function dayName({ days }: PlotVariable, record: number): string {
  return days.length > 0 ? `day ${short(days[record], 5)}` : "";
}

function shadingOf({ name, units }: PlotVariable, { interval, range }: Choices): Shading {
  return { name, units, interval, range };
}

const map: Draw = (results, choices) => {
  const history = need(results, "history");
  const names = namesAlong(history, "lon");
  const plotted = new PlotVariable(history, choices.variable ?? (names.includes("vor") ? "vor" : names[0]), "lon");
  const [record, level] = [plotted.record(choices.day), plotted.level(choices.level)];
  const heading = headingOf(results, choices, plotted.description, dayName(plotted, record), plotted.levelName(level));
  return drawMap(
    plotted.lattice(record, level),
    { projection: "lonlat", ...choices },
    shadingOf(plotted, choices),
    heading,
  );
};

/** From zonal.nc, which has more records, if it has the variable; else from the history. */
function zonalVariable(results: Results, { variable, day }: Choices): PlotVariable {
  const datasets = [results.zonal, results.history].filter((dataset) => dataset !== undefined);
  const names = [...new Set(datasets.flatMap((dataset) => namesAlong(dataset, "lat")))];
  const name = variable ?? (names.includes("u") ? "u" : names[0]);
  const having = datasets.filter((dataset) => dataset.variables.has(name));
  const atDay = having.find((dataset) => daysOf(dataset)?.some((each) => isSameDay(each, day ?? each)));
  return new PlotVariable(atDay ?? having[0] ?? refuseVariable(results.path, name, names), name, "lat");
}

const LATITUDE = degreeAxis("Latitude", -90, 90, latitudeLabel);

function latitudeAxis({ region }: Choices): typeof LATITUDE {
  return region ? degreeAxis("Latitude", region[2], region[3], latitudeLabel) : LATITUDE;
}

/** Against latitude and pressure; without pressure levels, a curve against latitude. */
function section(plotted: PlotVariable, record: number, choices: Choices, heading: Heading): string {
  const xs = plotted.latitudes();
  if (!plotted.hasPressures || plotted.levels.length < 2 || choices.level !== undefined) {
    const level = plotted.level(choices.level);
    const name = [plotted.name, plotted.levelName(level)].filter(Boolean).join(", ");
    const ys = plotted.zonalMean(record, level);
    const isThere = (_: number, j: number): boolean => !Number.isNaN(ys[j]);
    if (!ys.some(isThere)) badInput(`${name} lies wholly under the ground. Choose another --level.`);
    return drawPanels(
      [{ name, units: plotted.units, xs: xs.filter(isThere), ys: ys.filter(isThere) }],
      latitudeAxis(choices),
      heading,
    );
  }
  const rows = plotted.levels.map((_, level) => plotted.zonalMean(record, level));
  const pressure = linearAxis("Pressure (hPa)", plotted.levels[plotted.levels.length - 1], plotted.levels[0], 8);
  return drawSection(
    { xs, ys: plotted.levels, value: (i, j) => rows[j][i] },
    latitudeAxis(choices),
    pressure,
    shadingOf(plotted, choices),
    heading,
  );
}

const zonal: Draw = (results, choices) => {
  const plotted = zonalVariable(results, choices);
  const record = plotted.record(choices.day);
  return section(
    plotted,
    record,
    choices,
    headingOf(results, choices, `zonal-mean ${plotted.description}`, dayName(plotted, record)),
  );
};

const mean: Draw = (results, choices) => {
  const plotted = new PlotVariable(need(results, "mean"), choices.variable ?? "u", "lat");
  const [start, end] = daysOf(plotted.dataset, "time_bnds") ?? [];
  return section(
    plotted,
    0,
    choices,
    headingOf(results, choices, plotted.description, `zonal mean over days ${short(start, 6)} to ${short(end, 6)}`),
  );
};

const latitudeTime: Draw = (results, choices) => {
  const plotted = zonalVariable(results, choices);
  const { days } = plotted;
  if (days.length < 2)
    badInput(`${plotted.dataset.path} has ${plotted.name} at one time only, and a latitude-time diagram needs two.`);
  const level = plotted.level(choices.level);
  const columns = days.map((_, record) => plotted.zonalMean(record, level));
  const table = { xs: days, ys: plotted.latitudes(), value: (i: number, j: number) => columns[i][j] };
  const heading = headingOf(results, choices, `zonal-mean ${plotted.description}`, plotted.levelName(level));
  return drawSection(
    table,
    linearAxis("Day", days[0], days[days.length - 1]),
    latitudeAxis(choices),
    shadingOf(plotted, choices),
    heading,
  );
};

const series: Draw = (results, choices) => {
  const dataset = need(results, "series");
  const columns = namesAlong(dataset, "day").filter((name) => name !== "step");
  const days = dataset.variables.get("day")?.read() ?? new Float64Array();
  if (days.length === 0) badInput(`${dataset.path} has no row yet.`);
  const curves = (choices.variable?.split(",") ?? columns).map((name) => {
    const column = columns.includes(name) ? dataset.variables.get(name) : undefined;
    return {
      name,
      units: results.seriesUnits(name),
      xs: days,
      ys: column?.read() ?? refuseVariable(dataset.path, name, columns),
    };
  });
  return drawPanels(
    curves,
    linearAxis("Day", days[0], Math.max(days[days.length - 1], days[0] + 1e-3)),
    headingOf(results, choices, "global quantities"),
  );
};

const spectra: Draw = (results, choices) => {
  const dataset = need(results, "spectra");
  const plottable = (choices.variable ? [choices.variable] : ["ke_rotational", "ke_divergent"]).map(
    (name) => new PlotVariable(dataset, name, "n"),
  );
  const [first] = plottable;
  const [record, level] = [first.record(choices.day), first.level(choices.level)];
  const curves = plottable.map((plotted) => ({
    name: plotted.description,
    units: plotted.units,
    xs: plotted.coordinate("n"),
    ys: plotted.read(record, level),
  }));
  const quantity = choices.variable ? first.description : "kinetic energy";
  return drawSpectra(
    curves,
    capitalised(quantity),
    headingOf(results, choices, `spectrum of ${quantity}`, dayName(first, record), first.levelName(level)),
  );
};

/** Each kind, with the choices that it takes besides the variable and the title. */
export const KINDS = {
  map: { draw: map, takes: ["day", "level", "interval", "range", "projection", "centre", "region"] },
  zonal: { draw: zonal, takes: ["day", "level", "interval", "range", "region"] },
  mean: { draw: mean, takes: ["level", "interval", "range", "region"] },
  "latitude-time": { draw: latitudeTime, takes: ["level", "interval", "range", "region"] },
  series: { draw: series, takes: [] },
  spectra: { draw: spectra, takes: ["day", "level"] },
} as const satisfies Record<string, { draw: Draw; takes: readonly (keyof Choices)[] }>;

export type Kind = keyof typeof KINDS;
