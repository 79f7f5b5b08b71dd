// One kind of picture of several results: shaded fields as panels on one colour scale, and curves on shared axes.

import { extent, groups } from "d3-array";
import { BobError, badInput } from "../base/errors.js";
import { linearAxis } from "./axes.js";
import { drawChart, logAxisThrough } from "./chart.js";
import type { Figure } from "./figure.js";
import { capitalised } from "./labels.js";
import type { Sheet } from "./lines.js";
import { isFigure, KINDS, type PictureKind } from "./pictures.js";
import { type Choices, need, type Results } from "./results.js";
import { evenlySpaced, headingOf, levelOf, recordsOf, timeName } from "./subject.js";
import type { Heading } from "./svg.js";
import { PlotVariable } from "./variable.js";

export const MOST_PANELS = 12;

export interface Exhibit {
  readonly label: string;
  readonly results: Results;
}

/** A shared heading may say only what holds for all. The rest, as a level or a day, goes with each label. */
function apart(
  headings: readonly Heading[],
  labels: readonly string[],
): { labels: string[]; shared(heading: Heading): Heading } {
  const details = headings.map(({ subtitle }) => subtitle.split(", "));
  const own = details.map((parts) => parts.filter((part) => !details.every((other) => other.includes(part))));
  return {
    labels: labels.map((label, i) => [label, ...own[i]].filter(Boolean).join(", ")),
    shared({ title, subtitle }) {
      const kept = subtitle.split(", ").filter((part) => !own[0].includes(part));
      return { title, subtitle: kept.join(", ") };
    },
  };
}

function combined(figures: readonly Figure[], names: readonly string[]): Figure {
  const [first] = figures;
  const { labels, shared } = apart(
    figures.map(({ heading }) => heading("")),
    names,
  );
  const panels = figures.flatMap(({ panels }, index) => panels.map((read) => ({ ...read(), label: labels[index] })));
  const unlike = figures.findIndex(({ shading }) => shading.units !== first.shading.units);
  if (unlike > 0)
    badInput(`${names[0]} and ${names[unlike]} have ${first.shading.name} in different units. Choose another --var.`);
  if (panels.length > MOST_PANELS) badInput(`a picture holds ${MOST_PANELS} panels at most. Give fewer days.`);
  const time = panels.every(({ caption }) => caption === panels[0].caption) ? panels[0].caption : "";
  return {
    ...first,
    panels: panels.map((panel) => () => ({
      ...panel,
      caption: [panel.label, time ? "" : panel.caption].filter(Boolean).join(", "),
    })),
    heading: (lone) => shared(first.heading([lone, time].filter(Boolean).join(", "))),
  };
}

function overlaid(sheets: readonly Sheet[], names: readonly string[]): string {
  const [{ horizontal, isSeries }] = sheets;
  const { labels, shared } = apart(
    sheets.map(({ heading }) => heading),
    names,
  );
  const heading = shared(sheets[0].heading);
  const curves = sheets.flatMap(({ curves }, index) => curves.map((curve) => ({ ...curve, label: labels[index] })));
  const panels = groups(curves, ({ name, units }) => `${name} ${units}`).map(([, alike]) => {
    const lines = alike.map(({ label, xs, ys }) => ({ name: label, xs: Array.from(xs), ys: Array.from(ys) }));
    return { caption: alike[0].name, units: alike[0].units, lines };
  });
  const [from = 0, to = 1] = extent(sheets.flatMap(({ horizontal }) => [horizontal.from, horizontal.to]));
  return drawChart({ heading, horizontal: isSeries ? linearAxis(horizontal.title, from, to) : horizontal, panels });
}

function spectra(exhibits: readonly Exhibit[], choices: Choices): string {
  if (choices.slopes) badInput("--slopes is for the spectra of one job. Draw a member's directory.");
  const variables = exhibits.map(
    ({ results }) => new PlotVariable(need(results, "spectra"), choices.variable ?? "ke_rotational", "n"),
  );
  const levels = exhibits.map(({ results }, index) => levelOf(results, choices, variables[index]));
  const headings = variables.map((plotted, index) =>
    headingOf(exhibits[index].results, choices, `spectrum of ${plotted.description}`, plotted.levelName(levels[index])),
  );
  const { labels, shared } = apart(
    headings,
    exhibits.map(({ label }) => label),
  );
  const lines = exhibits.flatMap(({ results }, index) => {
    const plotted = variables[index];
    return recordsOf(results, choices, plotted).map((record) => ({
      name: `${labels[index]}, ${timeName(plotted, record)}`,
      xs: plotted.coordinate("n").slice(1).map(Math.log10),
      ys: [...plotted.read(record, levels[index])].slice(1),
    }));
  });
  const [first] = variables;
  const highest = Math.max(...lines.map(({ xs }) => xs.length));
  const marks = [1, 10, 100, 1000].flatMap((ten) => [ten, 2 * ten, 5 * ten]).filter((n) => n < highest);
  return drawChart({
    heading: shared(headings[0]),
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
  const build = ({ label, results }: Exhibit, axis = choices.axis): ReturnType<typeof kind.build> => {
    try {
      return kind.build(results, { ...choices, axis });
    } catch (error) {
      throw error instanceof BobError && label ? new BobError(`${label}: ${error.message}`, error.status) : error;
    }
  };
  const first = build(exhibits[0]);
  const isShaded = isFigure(first);
  const room = isShaded ? Math.floor(MOST_PANELS / (choices.day?.length ?? 1)) : exhibits.length;
  const shown = evenlySpaced(exhibits.length, room).map((index) => exhibits[index]);
  if (shown.length < exhibits.length)
    shown[0].results.note(`The picture has room for ${shown.length} of the ${exhibits.length}. ${fewer}`);
  const [built, labels] = [
    shown.map((each) => build(each, isShaded ? first.axis : undefined)),
    shown.map(({ label }) => label),
  ];
  if (built.some((each) => isFigure(each) !== isShaded))
    badInput(`some of these have levels and some have none, so they share no picture. ${fewer}`);
  return isShaded ? combined(built as Figure[], labels) : overlaid(built as Sheet[], labels);
}
