// From the user's choices to the variable, days and level that a picture shows, and the words for them.

import { tabulate } from "../base/arrays.js";
import { badInput, warningLine } from "../base/errors.js";
import { short } from "../base/format.js";
import { dayName, isBrief } from "../base/units.js";
import { isPlane } from "./domain.js";
import type { Shading } from "./figure.js";
import { capitalised } from "./labels.js";
import type { PlotChoices, Results } from "./results.js";
import type { Heading } from "./svg.js";
import type { PlotVariable } from "./variable.js";

const MOST_FRAMES = 200;

/** That many indices, evenly spaced, with the last among them. */
export function evenlySpaced(length: number, count: number): number[] {
  const kept = Math.max(1, Math.min(length, count));
  return tabulate(kept, (i) => (kept === 1 ? Math.max(0, length - 1) : Math.round((i * (length - 1)) / (kept - 1))));
}

export function checkDegrees(region: readonly number[]): void {
  const [west, east, south, north] = region;
  if (south < -90 || north > 90 || Math.abs(east - west) > 360 || Math.abs(west) > 360)
    badInput(`--region: ${region} is not valid. Give west,east,south,north in degrees, as -60,60,10,80.`);
}

/** A job's variable, less that of the other job and less its zonal mean if the choices say so. */
export function subjectOf(results: Results, choices: PlotChoices, open: (from: Results) => PlotVariable): PlotVariable {
  const plotted = open(results);
  if (choices.region && !isPlane(plotted.dataset)) checkDegrees(choices.region);
  if (choices.minus) plotted.subtract(open(choices.minus));
  if (choices.anomaly) plotted.removeZonalMean();
  return plotted;
}

/** The days, months or seasons that were asked for. */
export function timesOf({ day, month, season }: PlotChoices): readonly number[] | undefined {
  return day ?? month ?? season;
}

export function recordsOf(results: Results, choices: PlotChoices, plotted: PlotVariable): number[] {
  const [{ days, name }, { isFilm }, day] = [plotted, choices, timesOf(choices)];
  const flag = choices.month ? "--month" : choices.season ? "--season" : "--day";
  if (day && days.length === 0) results.note(warningLine(`${flag} has no effect, since ${name} has no time.`));
  if (day || !isFilm) return day?.map((each) => plotted.record(each)) ?? [plotted.record(undefined)];
  const every = Math.ceil(days.length / MOST_FRAMES) || 1;
  if (every > 1) results.note(`The film takes one in ${every} of the ${days.length} times. Choose others with --day.`);
  return tabulate(Math.ceil(days.length / every) || 1, (i) => i * every);
}

export function levelOf(results: Results, { level }: PlotChoices, plotted: PlotVariable): number {
  const index = plotted.level(level?.value, level?.units);
  if (level && Math.abs(plotted.levels[index] - level.value) > 2e-3 * level.value)
    results.note(`The nearest level to ${level.value} is ${plotted.levelName(index).replace(/^model/, "the model")}.`);
  return index;
}

function spansName(spans: readonly (readonly number[] | undefined)[]): string {
  const names = spans.flatMap((days) =>
    !days
      ? []
      : isBrief(days[1])
        ? days.map((day) => dayName(day, days[1])).join(" to ")
        : `days ${short(days[0], 6)} to ${short(days[1], 6)}`,
  );
  return [...new Set(names)].join(" minus that over ");
}

/** The days that a climatology is made from. */
export function windowName({ climatology, subtracted }: PlotVariable): string {
  return spansName([climatology?.window, subtracted?.climatology?.window]);
}

export function timeName(plotted: PlotVariable, record: number): string {
  if (plotted.climatology) return `mean in ${plotted.periodName(record)} over ${windowName(plotted)}`;
  const span = plotted.span(record);
  if (!span) return plotted.days.length > 0 ? plotted.dayName(plotted.days[record], 5) : "";
  return `mean over ${spansName([span, plotted.subtracted?.isWindow ? plotted.subtracted.span(0) : undefined])}`;
}

/** What a key must add where one of two variables is a mean and the other a snapshot. */
export function timeBeside(overlaid: PlotVariable, timed: PlotVariable): string {
  if (overlaid.days.length === 0 || !overlaid.span(0) === !timed.span(0)) return "";
  return timed.span(0) ? ", at the interval's end" : ", mean since the record before";
}

export function headingOf(results: Results, choices: PlotChoices, what: string, ...details: string[]): Heading {
  const { title, minus, anomaly } = choices;
  const subject = anomaly ? `${what} less its zonal mean` : what;
  const names = minus && (minus.title === results.title ? [results.path, minus.path] : [results.title, minus.title]);
  const source = names?.join(" minus ") ?? (title ? "" : results.title);
  return { title: title || capitalised(subject), details: [title ? subject : "", source, ...details] };
}

export function shadingOf({ name, about }: PlotVariable, choices: PlotChoices): Shading {
  const { interval, range, colormap, scale, anomaly, minus } = choices;
  const isSigned = anomaly || !!minus || about.isSigned;
  const isPale = !!(choices.contours || choices.arrows || choices.coastlines || choices.particles || choices.paths);
  return { ...about, name, interval, range, colormap, isPale, isSigned, isLog: scale === "log" };
}
