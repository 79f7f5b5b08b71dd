// Maps of the history and of its time mean.

import { badInput } from "../base/errors.js";
import { DEGREE } from "../grid/grid.js";
import type { Figure } from "./figure.js";
import type { Field } from "./frame.js";
import { quantityLabel } from "./labels.js";
import { mapFrame } from "./map.js";
import { type Choices, need, type Results } from "./results.js";
import { headingOf, levelOf, recordsOf, shadingOf, subjectOf, timeBeside, timeName } from "./subject.js";
import { namesAlong, PlotVariable } from "./variable.js";

export function mapFigure(results: Results, choices: Choices, file: "history" | "mean_maps"): Figure {
  const dataset = need(results, file);
  const names = namesAlong(dataset, "lon");
  const open = (name: string): PlotVariable =>
    subjectOf(results, choices, (from) => new PlotVariable(need(from, file), name, "lon"));
  const plotted = open(choices.variable ?? (names.includes("vor") ? "vor" : names[0]));
  if (choices.arrows && !(names.includes("u") && names.includes("v"))) {
    const setting = file === "history" ? "output.variables" : "mean.maps";
    badInput(`--arrows needs u and v, which ${dataset.path} lacks. Run the job with them in ${setting}.`);
  }
  const wind = choices.arrows ? ["u", "v"].map(open) : undefined;
  const second = choices.contours ? new PlotVariable(dataset, choices.contours, "lon") : undefined;
  // Over a field of the surface, the level is that of the contours or arrows.
  const layered = [plotted, second, wind?.[0]].find((each) => each?.levels.length) ?? plotted;
  const level = levelOf(results, choices, layered);
  const levelName = layered.levelName(level);
  const at = (each: PlotVariable): string => (each.levels.length > 0 && layered !== plotted ? `, ${levelName}` : "");
  const timed = [plotted, second, wind?.[0]].find((each) => each?.days.length) ?? plotted;
  for (const each of [second ?? [], wind ?? []].flat()) timed.shareDays(each);
  const fieldOf = (each: PlotVariable, record: number): Field => {
    const field = each.field(each.record(timed.days[record]), level);
    return (lon, lat) => field(lon * DEGREE, lat * DEGREE);
  };
  // Finer samples for a grid that has finer detail.
  const cell = plotted.coordinate("lon").length > 256 ? 1 : 2;
  return {
    frame: (size) => mapFrame({ projection: "lonlat", ...choices }, size, cell),
    panels: recordsOf(results, choices, timed).map((record) => () => {
      const [u, v] = wind?.map((each) => fieldOf(each, record)) ?? [];
      return {
        caption: timeName(timed, record),
        fill: fieldOf(plotted, record),
        lines: second && fieldOf(second, record),
        arrows: wind && ((lon, lat) => [u(lon, lat), v(lon, lat)]),
      };
    }),
    shading: shadingOf(plotted, choices),
    lines: second && {
      ...shadingOf(second, { interval: choices.contourInterval }),
      description: second.description + at(second) + timeBeside(second, timed),
    },
    arrowKey: wind && ((speed) => `${quantityLabel(speed, wind[0].units)}${at(wind[0])}${timeBeside(wind[0], timed)}`),
    heading: (time) => headingOf(results, choices, plotted.description, time, layered === plotted ? levelName : ""),
    note: results.note,
  };
}
