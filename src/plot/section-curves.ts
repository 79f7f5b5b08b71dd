// Zonal means, or values along a meridian or a parallel, as curves. Variables in the same units share a panel.

import { groups } from "d3-array";
import { badInput, warningLine } from "../base/errors.js";
import type { Chart, ChartPanel, Line } from "./chart.js";
import type { Cut } from "./cuts.js";
import { capitalised, commaList } from "./labels.js";
import { flagOf, type PlotChoices, type Results } from "./results.js";
import { headingOf, levelOf, recordsOf, timeName, windowName } from "./subject.js";
import type { PlotVariable } from "./variable.js";

const SHADED_ONLY = ["interval", "range", "colormap", "scale", "axis", "top", "contours", "arrows"] as const;

interface Curve {
  readonly plotted: PlotVariable;
  readonly level: number;
  readonly record: number;
  /** Days have a panel each, where months and seasons share one. */
  readonly panel: number;
}

export function zonalName({ isAmplitude }: Results, description: string, isSum = false): string {
  return `${isAmplitude || isSum ? "" : "zonal-mean "}${description}`;
}

function lineOf({ plotted, level, record }: Curve, cut: Cut, name: string): Line {
  const ys = Array.from(cut.values(plotted, record, level));
  const what = commaList(capitalised(plotted.about.description), plotted.levelName(level));
  if (ys.every(Number.isNaN))
    badInput(`${what} lies wholly under the ground. Choose another --level${cut.name ? " or line" : ""}.`);
  return { name, xs: cut.places, ys };
}

/** A level or a time, with the names of the variables that it is for unless it is for all. */
function detailsOf(curves: readonly Curve[], detail: (curve: Curve) => string): string[] {
  const kinds = groups(curves, detail);
  const names = (alike: Curve[]): string => [...new Set(alike.map(({ plotted }) => plotted.name))].join(", ");
  return kinds.map(([text, alike]) => (text && kinds.length > 1 ? `${names(alike)}: ${text}` : text));
}

export function sectionCurves(
  results: Results,
  choices: PlotChoices,
  all: readonly PlotVariable[],
  cutThrough: (plotted: PlotVariable) => Cut,
): Chart {
  const { axis, name: line = "" } = cutThrough(all[0]);
  const why = `this picture of ${all.map(({ name }) => name).join(", ")} is a curve`;
  if (choices.isFilm) badInput(`A GIF needs a shaded picture, and ${why}. Try --kind latitude-time.`);
  for (const key of SHADED_ONLY.filter((each) => choices[each] !== undefined))
    results.note(warningLine(`${flagOf(key)} has no effect, since ${why}.`));
  const hasLevels = all.some(({ levels }) => levels.length > 0);
  const curves = all.flatMap((plotted) => {
    // Beside a variable with levels, the level is not meant for one of the surface.
    const level = hasLevels && plotted.levels.length === 0 ? 0 : levelOf(results, choices, plotted);
    const records = recordsOf(results, choices, plotted);
    return records.map((record, i): Curve => ({ plotted, level, record, panel: plotted.climatology ? 0 : i }));
  });
  const hasTimes = curves.length > all.length;
  const alike = groups(curves, ({ plotted, panel }) => `${panel} ${plotted.about.units}`).map(([, each]) => each);
  const descriptions = (some: readonly Curve[]): string[] =>
    [...new Set(some.map(({ plotted }) => plotted))].map(({ about }) => about.description);
  const isMixed = alike.some((some) => descriptions(some).length > 1);
  const panels = alike.map((some): ChartPanel => {
    const [{ plotted, record }] = some;
    const day = hasTimes && !plotted.climatology && timeName(plotted, record);
    const lines = some.map((curve) =>
      lineOf(
        curve,
        cutThrough(curve.plotted),
        commaList(isMixed && curve.plotted.name, hasTimes && curve.plotted.periodName(curve.record)),
      ),
    );
    const caption = commaList(capitalised(descriptions(some).join("; ")), day);
    // The files hold singles.
    return { caption, units: plotted.about.units, lines, roundOff: 1e-6 };
  });
  const time = ({ plotted, record }: Curve): string =>
    hasTimes ? (plotted.climatology ? `means over ${windowName(plotted)}` : "") : timeName(plotted, record);
  const what = all.length > 1 ? all.map(({ name }) => name).join(", ") : all[0].about.description;
  const isSum = all.every(({ isZonalSum }) => isZonalSum);
  const subject = line ? `section of ${what}` : zonalName(results, what, isSum);
  const levels = detailsOf(curves, ({ plotted, level }) => plotted.levelName(level));
  const heading = headingOf(results, choices, subject, line, ...detailsOf(curves, time), ...levels);
  return { panels, heading, horizontal: () => axis };
}
