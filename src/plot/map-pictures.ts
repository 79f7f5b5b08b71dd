// Maps of the history and of its time mean.

import { magnitude } from "../base/arrays.js";
import { badInput } from "../base/errors.js";
import { GRADIENTS } from "../io/cf.js";
import type { Figure } from "./figure.js";
import type { Scalar } from "./frame.js";
import { quantityLabel } from "./labels.js";
import { mapFrame } from "./map.js";
import { particleMarks } from "./particles.js";
import { flagOf, type meansFor, need, type PlotChoices, type ResultFile, type Results, usualAmong } from "./results.js";
import { headingOf, levelOf, recordsOf, shadingOf, subjectOf, timeBeside, timeName } from "./subject.js";
import { namesAlong, PlotVariable } from "./variable.js";

const ON_SPHERE = ["minLat", "centre", "projection", "coastlines"] as const;

/** Only the history has the fields that never change, such as the ground and the land. */
function contoured({ history }: Results, dataset: ResultFile, name: string): PlotVariable {
  const isFixed = !dataset.variables.has(name) && history?.variables.get(name)?.dimensions.includes("time") === false;
  return new PlotVariable(isFixed ? history : dataset, name, "lon").upright();
}

/** For each record, the round factor that brings it nearest to the strongest of them, without passing that. */
function magnifications(plotted: PlotVariable, records: readonly number[], level: number): number[] {
  const sizes = records.map((record) => magnitude(plotted.read(record, level)));
  return sizes.map((size) => {
    const room = size > 0 ? Math.max(...sizes) / size : 1;
    const power = 10 ** Math.floor(Math.log10(room));
    return power * ([5, 2].find((digit) => digit * power <= room) ?? 1);
  });
}

export function mapFigure(
  results: Results,
  choices: PlotChoices,
  file: "history" | `${ReturnType<typeof meansFor>}_maps`,
): Figure {
  const dataset = need(results, file);
  const names = namesAlong(dataset, "lon");
  const open = (name: string): PlotVariable =>
    subjectOf(results, choices, (from) => new PlotVariable(need(from, file), name, "lon")).upright();
  const plotted = open(choices.variable ?? usualAmong(names, results.usual.map));
  const domain = plotted.domain();
  const unfit = domain.shape === "plane" && ON_SPHERE.find((key) => choices[key] !== undefined);
  if (unfit)
    badInput(`${flagOf(unfit)} needs longitudes and latitudes, and ${dataset.path} is on a plane. Leave it out.`);
  const east = results.usual.arrows;
  const components = east ? [east, (domain.isUpright ? results.usual.upward : dataset.fields[east].partner) ?? ""] : [];
  if (choices.arrows && !east) badInput(`--arrows: the model of ${dataset.path} has no vector to draw. Leave it out.`);
  if (choices.arrows && !components.every((name) => names.includes(name))) {
    const cure = `Run the job with them in ${file === "history" ? "output.variables" : "mean.maps"}.`;
    badInput(`--arrows needs ${components.join(" and ")}, which ${dataset.path} lacks. ${cure}`);
  }
  const wind = choices.arrows ? components.map(open) : undefined;
  const second = choices.contours ? contoured(results, dataset, choices.contours) : undefined;
  // Over a field of the surface, the level is that of the contours or arrows.
  const layered = [plotted, second, wind?.[0]].find((each) => each?.levels.length) ?? plotted;
  const level = levelOf(results, choices, layered);
  const levelName = layered.levelName(level);
  const at = (each: PlotVariable): string => (each.levels.length > 0 && layered !== plotted ? `, ${levelName}` : "");
  const timed = [plotted, second, wind?.[0]].find((each) => each?.days.length) ?? plotted;
  for (const each of [second ?? [], wind ?? []].flat()) timed.shareDays(each);
  const layer = layered.levelUnits ? undefined : layered.levels.at(level);
  const marksOn =
    choices.particles || choices.paths ? particleMarks(results, choices, domain.isUpright, layer) : undefined;
  const fieldOf = (each: PlotVariable, record: number): Scalar => each.field(each.record(timed.days[record]), level);
  const records = recordsOf(results, choices, timed);
  const isMagnified = dataset.attributes.fields_are === GRADIENTS.fields_are && !choices.range && !choices.interval;
  const factors = isMagnified && timed === plotted ? magnifications(plotted, records, level) : [];
  return {
    frame: (size) => mapFrame(domain, choices, size),
    panels: records.map((record, index) => () => {
      const [fill, factor = 1] = [fieldOf(plotted, record), factors[index]];
      const [u, v] = wind?.map((each) => fieldOf(each, record)) ?? [];
      return {
        caption: timeName(timed, record) + (factor > 1 ? `, magnified ${factor} times` : ""),
        fill: factor > 1 ? (x, y) => factor * fill(x, y) : fill,
        marks: marksOn?.(timed.days[record]),
        lines: second && fieldOf(second, record),
        arrows: wind && ((x, y) => [u(x, y), v(x, y)]),
      };
    }),
    shading: shadingOf(plotted, choices),
    lines: second && {
      ...shadingOf(second, { interval: choices.contourInterval }),
      description: second.about.description + at(second) + timeBeside(second, timed),
    },
    arrowKey:
      wind && ((speed) => `${quantityLabel(speed, wind[0].about.units)}${at(wind[0])}${timeBeside(wind[0], timed)}`),
    heading: (time) =>
      headingOf(results, choices, plotted.about.description, time, layered === plotted ? levelName : ""),
    note: results.note,
  };
}
