// One kind of picture of several results: shaded fields as panels on one colour scale, and curves on shared axes.

import { extent } from "d3-array";
import { BobError, badInput } from "../base/errors.js";
import { linearAxis } from "./axes.js";
import { drawChart, logAxisThrough } from "./chart.js";
import type { Figure } from "./figure.js";
import { capitalised } from "./labels.js";
import type { Sheet } from "./lines.js";
import { isFigure, KINDS, type PictureKind } from "./pictures.js";
import { type Choices, need, type Results } from "./results.js";
import { evenlySpaced, headingOf, levelOf, recordsOf, timeName } from "./subject.js";
import { PlotVariable } from "./variable.js";

export const MOST_PANELS = 12;

export interface Exhibit {
  readonly label: string;
  readonly results: Results;
}

function combined(figures: readonly Figure[], labels: readonly string[]): Figure {
  const [first] = figures;
  const panels = figures.flatMap(({ panels }, index) => panels.map((read) => ({ ...read(), label: labels[index] })));
  const unlike = figures.findIndex(({ shading }) => shading.units !== first.shading.units);
  if (unlike > 0)
    badInput(`${labels[0]} and ${labels[unlike]} have ${first.shading.name} in different units. Choose another --var.`);
  if (panels.length > MOST_PANELS) badInput(`a picture holds ${MOST_PANELS} panels at most. Give fewer days.`);
  const shared = panels.every(({ caption }) => caption === panels[0].caption) ? panels[0].caption : "";
  const levels = figures.map(({ heading }) => heading("").subtitle.split(", ").slice(1).join(", ") || "one layer");
  if (new Set(levels).size > 1)
    first.note(
      `The panels are of different levels: ${levels.map((level, i) => `${level} for ${labels[i]}`).join("; ")}.`,
    );
  return {
    ...first,
    panels: panels.map((panel) => () => ({
      ...panel,
      caption: [panel.label, shared ? "" : panel.caption].filter(Boolean).join(", "),
    })),
    heading: (lone) => first.heading([lone, shared].filter(Boolean).join(", ")),
  };
}

function overlaid(sheets: readonly Sheet[], labels: readonly string[]): string {
  const [{ heading, horizontal, isSeries }] = sheets;
  const curves = sheets.flatMap(({ curves }, index) => curves.map((curve) => ({ ...curve, label: labels[index] })));
  const panels = [...new Set(curves.map(({ name }) => name))].map((caption) => {
    const alike = curves.filter(({ name }) => name === caption);
    const lines = alike.map(({ label, xs, ys }) => ({ name: label, xs: Array.from(xs), ys: Array.from(ys) }));
    return { caption, units: alike[0].units, lines };
  });
  const [from = 0, to = 1] = extent(sheets.flatMap(({ horizontal }) => [horizontal.from, horizontal.to]));
  return drawChart({ heading, horizontal: isSeries ? linearAxis(horizontal.title, from, to) : horizontal, panels });
}

function spectra(exhibits: readonly Exhibit[], choices: Choices): string {
  if (choices.slopes) badInput("--slopes is for the spectra of one job. Draw a member's directory.");
  const variables = exhibits.map(
    ({ results }) => new PlotVariable(need(results, "spectra"), choices.variable ?? "ke_rotational", "n"),
  );
  const lines = exhibits.flatMap(({ label, results }, index) => {
    const plotted = variables[index];
    return recordsOf(results, choices, plotted).map((record) => ({
      name: `${label}, ${timeName(plotted, record)}`,
      xs: plotted.coordinate("n").slice(1).map(Math.log10),
      ys: [...plotted.read(record, levelOf(results, choices, plotted))].slice(1),
    }));
  });
  const [[first], [{ results }]] = [variables, exhibits];
  const highest = Math.max(...lines.map(({ xs }) => xs.length));
  const marks = [1, 10, 100, 1000].flatMap((ten) => [ten, 2 * ten, 5 * ten]).filter((n) => n < highest);
  const level = first.levelName(levelOf(results, choices, first));
  return drawChart({
    heading: headingOf(results, choices, `spectrum of ${first.description}`, level),
    horizontal: logAxisThrough("Total wavenumber", [...marks, highest].map(Math.log10)),
    panels: [
      { caption: capitalised(first.description), units: first.units, lines, isLog: !first.name.endsWith("_flux") },
    ],
  });
}

/** `fewer` tells how to choose among more than a picture holds. */
export function sideBySide(
  kind: PictureKind<Results>,
  exhibits: readonly Exhibit[],
  choices: Choices,
  fewer: string,
): Figure | string {
  if (kind === KINDS.spectra) return spectra(exhibits, choices);
  const build = ({ label, results }: Exhibit): ReturnType<typeof kind.build> => {
    try {
      return kind.build(results, choices);
    } catch (error) {
      throw error instanceof BobError && label ? new BobError(`${label}: ${error.message}`, error.status) : error;
    }
  };
  const isShaded = isFigure(build(exhibits[0]));
  const room = isShaded ? Math.floor(MOST_PANELS / (choices.day?.length ?? 1)) : exhibits.length;
  const shown = evenlySpaced(exhibits.length, room).map((index) => exhibits[index]);
  if (shown.length < exhibits.length)
    shown[0].results.note(`The picture has room for ${shown.length} of the ${exhibits.length}. ${fewer}`);
  const [built, labels] = [shown.map(build), shown.map(({ label }) => label)];
  if (built.some((each) => isFigure(each) !== isShaded))
    badInput(`some of these have levels and some have none, so they share no picture. ${fewer}`);
  return isShaded ? combined(built as Figure[], labels) : overlaid(built as Sheet[], labels);
}
