// One kind of picture of several results: shaded fields as panels on one colour scale, and curves on shared axes.

import { groups } from "d3-array";
import { BobError, badInput } from "../base/errors.js";
import type { Chart } from "./chart.js";
import type { Figure } from "./figure.js";
import { commaList } from "./labels.js";
import { type Built, isFigure, KINDS, kind, type PictureKind } from "./pictures.js";
import type { PlotChoices, Results } from "./results.js";
import { evenlySpaced, timesOf } from "./subject.js";
import type { Heading } from "./svg.js";

export const MOST_PANELS = 12;

export interface Exhibit {
  readonly label: string;
  readonly results: Results;
}

/** A shared heading may say only what holds for all. The rest, as a level or a day, goes with each label. */
function apart(headings: Heading[]): { own: string[][]; shared(first: Heading): Heading } {
  const isOwn = (detail: string): boolean => !headings.every(({ details }) => details.includes(detail));
  const own = headings.map(({ details }) => details.filter(isOwn));
  return {
    own,
    shared: ({ title, details }) => ({ title, details: details.filter((detail) => !own[0].includes(detail)) }),
  };
}

function combined(figures: readonly Figure[], names: readonly string[]): Figure {
  const [first] = figures;
  const headings = figures.map(({ heading }) => heading(""));
  const { own, shared } = apart(headings);
  const labels = names.map((name, i) => commaList(name, ...own[i]));
  const panels = figures.flatMap(({ panels }, index) => panels.map((read) => ({ ...read(), label: labels[index] })));
  const unlike = figures.findIndex(({ shading }) => shading.units !== first.shading.units);
  if (unlike > 0)
    badInput(`${names[0]} and ${names[unlike]} have ${first.shading.name} in different units. Choose another --var.`);
  if (panels.length > MOST_PANELS) badInput(`a picture holds ${MOST_PANELS} panels at most. Give fewer days.`);
  const time = panels.every(({ caption }) => caption === panels[0].caption) ? panels[0].caption : "";
  return {
    ...first,
    panels: panels.map((panel) => () => ({ ...panel, caption: commaList(panel.label, !time && panel.caption) })),
    heading: (lone) => shared(first.heading(commaList(lone, time))),
  };
}

/** Dashed lines would crowd it. */
function overlaid(charts: readonly Chart[], names: readonly string[]): Chart {
  const headings = charts.map(({ heading }) => heading);
  const { own, shared } = apart(headings);
  const all = charts.flatMap(({ panels }, index) => panels.map((panel) => ({ ...panel, index })));
  const panels = groups(all, ({ caption, units }) => `${caption} ${units}`).map(([, alike]) => {
    // The legend cuts a long name at its end.
    const lines = alike.flatMap(({ index, lines }) =>
      lines
        .filter(({ isDashed }) => !isDashed)
        .map((line) => ({ ...line, name: commaList(names[index], line.name, ...own[index]) })),
    );
    return { ...alike[0], dashed: undefined, lines };
  });
  return { ...charts[0], heading: shared(headings[0]), panels };
}

/** `fewer` tells how to choose among more than a picture holds. */
export function sideBySide(
  kind: PictureKind<Results>,
  exhibits: readonly Exhibit[],
  choices: PlotChoices,
  fewer: string,
): Built {
  if (choices.slopes) badInput("--slopes is for the spectra of one job. Draw each job's directory alone.");
  const build = ({ label, results }: Exhibit, axis = choices.axis): Built => {
    try {
      return kind.build(results, { ...choices, axis });
    } catch (error) {
      throw error instanceof BobError && label ? new BobError(`${label}: ${error.message}`, error.status) : error;
    }
  };
  const first = build(exhibits[0]);
  const isShaded = isFigure(first);
  const room = isShaded ? Math.floor(MOST_PANELS / (timesOf(choices)?.length ?? 1)) : exhibits.length;
  const shown = evenlySpaced(exhibits.length, room).map((index) => exhibits[index]);
  if (shown.length < exhibits.length)
    shown[0].results.note(`The picture has room for ${shown.length} of the ${exhibits.length}. ${fewer}`);
  const built = shown.map((each) => (each === exhibits[0] ? first : build(each, isShaded ? first.axis : undefined)));
  if (built.some((each) => isFigure(each) !== isShaded))
    badInput(`some of these have levels and some have none, so they share no picture. ${fewer}`);
  const labels = shown.map(({ label }) => label);
  return isShaded ? combined(built as Figure[], labels) : overlaid(built as Chart[], labels);
}

/** Every kind of a job, for a subject that has several. `more` are the choices that it takes besides. */
export function sideBySideKinds<Subject>(
  exhibitsOf: (subject: Subject) => readonly Exhibit[],
  fewer: string,
  more: readonly (keyof PlotChoices)[] = [],
): Record<string, PictureKind<Subject>> {
  const ofSeveral = (each: PictureKind<Results>): PictureKind<Subject> => ({
    ...each,
    ...kind<Subject>(
      (subject, choices) => sideBySide(each, exhibitsOf(subject), choices, fewer),
      [...each.takes.filter((key) => key !== "isFilm"), ...more],
    ),
  });
  return Object.fromEntries(Object.entries(KINDS).map(([name, each]) => [name, ofSeveral(each)]));
}
