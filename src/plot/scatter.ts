// One column of a series against another, in annual means and with a fitted line. For the net radiation against the
// warming it is the plot of Gregory et al. (2004, Geophys. Res. Lett. 31, L03205).

import { extremes, sum, tabulate } from "../base/arrays.js";
import { YEAR_DAYS } from "../base/clock.js";
import { badInput } from "../base/errors.js";
import { short } from "../base/format.js";
import { daysName } from "../base/units.js";
import { linearAxis } from "./axes.js";
import type { Chart, ChartPanel } from "./chart.js";
import { capitalised, withUnits } from "./labels.js";
import { need, type PlotChoices, type Results } from "./results.js";
import { headingOf } from "./subject.js";
import { namesAlong, refuseVariable } from "./variable.js";

/** Days that differ by less are the same. */
const SLACK = 1e-6;

type DaySpan = readonly [from: number, to: number];

function columnOf(results: Results, name: string): Float64Array {
  const dataset = need(results, "series");
  return dataset.variables.get(name)?.read() ?? refuseVariable(dataset, name, namesAlong(dataset, "day"));
}

/** A row stands for the interval that it ends. */
function meansOver(results: Results, name: string, spans: readonly DaySpan[]): number[] {
  const [days, values, { factor }] = [columnOf(results, "day"), columnOf(results, name), results.column(name)];
  let first = 1;
  return spans.map(([from, to]) => {
    let total = 0;
    while (days[first] <= from + SLACK) first++;
    for (let row = first; row < days.length && days[row - 1] < to - SLACK; row++)
      total += values[row] * (Math.min(to, days[row]) - Math.max(from, days[row - 1]));
    return (factor * total) / (to - from);
  });
}

function wholeSpans(results: Results, length: number): DaySpan[] {
  const days = columnOf(results, "day");
  const count = Math.floor((days[days.length - 1] - days[0]) / length + SLACK) || 0;
  if (days[1] - days[0] > length + SLACK)
    badInput(
      `${results.path} has a row every ${daysName(days[1] - days[0])}, which is longer than a mean. Raise --every.`,
    );
  if (count < 3)
    badInput(
      `${results.path} holds ${count} of the means over ${daysName(length)}, and a fit needs three. Run the job for longer, or shorten them, as with --every 30d.`,
    );
  return tabulate(count, (i) => [days[0] + i * length, days[0] + (i + 1) * length]);
}

/** The same days, if the control has them all. One that ends where the job starts gives its last mean. */
function spansOfControl(control: Results, spans: readonly DaySpan[], { note }: Results): readonly DaySpan[] {
  const [first, last] = extremes(columnOf(control, "day"));
  if (first <= spans[0][0] + SLACK && last >= spans[spans.length - 1][1] - SLACK) return spans;
  if (first > spans[0][0] + SLACK || last < spans[0][0] - SLACK)
    badInput(
      `--minus: ${control.path} runs from day ${short(first, 6)} to ${short(last, 6)}, and the job starts on day ${short(spans[0][0], 6)}. Give the job that it started from, or one that ran beside it.`,
    );
  const from = last - (spans[0][1] - spans[0][0]);
  if (!(from >= first - SLACK)) badInput(`--minus: ${control.path} is shorter than one mean. Run it for longer.`);
  note(
    `${control.path} lacks some of the job's days, so its mean over days ${short(from, 6)} to ${short(last, 6)} is subtracted.`,
  );
  return spans.map(() => [from, last]);
}

/** By least squares: y = intercept + slope x. */
export function fitLine(xs: readonly number[], ys: readonly number[]): Record<"intercept" | "slope", number> {
  const [x0, y0] = [sum(xs) / xs.length, sum(ys) / ys.length];
  const slope = sum(xs.map((x, i) => (x - x0) * (ys[i] - y0))) / sum(xs.map((x) => (x - x0) ** 2));
  return { slope, intercept: y0 - slope * x0 };
}

export function scatter(results: Results, choices: PlotChoices): Chart {
  const { minus, every = results.yearDays ?? YEAR_DAYS } = choices;
  const [variable, against] = [
    choices.variable ?? results.usual.scatter?.[0],
    choices.against ?? results.usual.scatter?.[1],
  ];
  if (!variable || !against) badInput("a scatter plot needs two columns of the series. Give --var and --against.");
  const spans = wholeSpans(results, every);
  const ofControl = minus ? spansOfControl(minus, spans, results) : [];
  const meansOf = (name: string): number[] => {
    const subtracted = minus && meansOver(minus, name, ofControl);
    return meansOver(results, name, spans).map((mean, i) => mean - (subtracted?.[i] ?? 0));
  };
  const [xs, across] = [meansOf(against), results.column(against)];
  const [least, most] = extremes(xs);
  if (!(most - least > 1e-12 * Math.abs(most)))
    badInput(`${against} does not change in ${results.path}, so no line can be fitted. Choose another --against.`);
  const panels = variable.split(",").map((name): ChartPanel => {
    const [ys, { description, units }] = [meansOf(name), results.column(name)];
    const { slope, intercept } = fitLine(xs, ys);
    const root = -intercept / slope;
    // Against a control the line runs from the forcing to the equilibrium, unless that lies far off.
    const ends = extremes([
      least,
      most,
      ...(minus ? [0, root] : []).filter((x) => Math.abs(x - most) < 5 * (most - least)),
    ]);
    const fit = `slope ${short(slope, 3)}, ${short(intercept, 3)} at 0, zero at ${short(root, minus ? 3 : 5)}`;
    results.note(`${results.path}: ${name} against ${against} has the ${fit}.`);
    const line = { name: fit.replaceAll(" -", " −"), xs: ends, ys: ends.map((x) => intercept + slope * x) };
    const lines = [{ name: line.name, xs, ys, isScattered: true }, line];
    return { caption: capitalised(description), units, lines, form: minus ? "signed" : undefined };
  });
  const title = withUnits(capitalised(across.description), across.units);
  const horizontal: Chart["horizontal"] = (places) => {
    const [from, to] = extremes(places);
    return linearAxis(title, from - 0.05 * (to - from), to + 0.05 * (to - from));
  };
  return {
    heading: headingOf(
      results,
      choices,
      `${panels.length > 1 ? "global means" : panels[0].caption} against ${across.description}`,
      `means over ${daysName(every)}`,
    ),
    horizontal,
    panels,
  };
}
