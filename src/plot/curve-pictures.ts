// The series and the spectra of a job.

import { max } from "d3-array";
import { badInput } from "../base/errors.js";
import { dayAxis, wavenumberAxis } from "./axes.js";
import { type Chart, type ChartPanel, COLOURS, type Line } from "./chart.js";
import { capitalised } from "./labels.js";
import { need, type PlotChoices, type Results } from "./results.js";
import { headingOf, levelOf, recordsOf, timeName } from "./subject.js";
import { namesAlong, PlotVariable, refuseVariable } from "./variable.js";

export function series(results: Results, choices: PlotChoices): Chart {
  const dataset = need(results, "series");
  const columns = namesAlong(dataset, "day").filter((name) => name !== "step");
  const read = (name: string): number[] => [...(dataset.variables.get(name)?.read() ?? [])];
  const days = read("day");
  if (days.length === 0) badInput(`${dataset.path} has no row yet.`);
  const panels = (choices.variable?.split(",") ?? columns).map((name): ChartPanel => {
    if (!columns.includes(name)) refuseVariable(dataset, name, columns);
    const { description, units, factor } = results.column(name);
    const lines = [{ name: "", xs: days, ys: read(name).map((value) => factor * value) }];
    return { caption: capitalised(description), units, lines, form: "budget" };
  });
  return { panels, horizontal: dayAxis, heading: headingOf(results, choices, "global quantities") };
}

/** They fan out over the middle wavenumbers, from a point that keeps them above the spectra. */
function referenceSlopes(spectra: readonly Line[], { slopes = [] }: PlotChoices): Line[] {
  const [from, to] = [0.45, 0.85].map((share) => share * (spectra[0].xs.at(-1) ?? 0));
  const starts = slopes.flatMap(({ value }) =>
    spectra.flatMap(({ xs, ys }) => xs.map((x, i) => (x < from || x > to ? 0 : ys[i] * 10 ** (value * (from - x))))),
  );
  const start = 2.5 * (max(starts) || 1);
  return slopes.map(({ value, text }) => ({
    name: "",
    xs: [from, to],
    ys: [start, start * 10 ** (value * (to - from))],
    colour: "#444",
    isDashed: true,
    remarks: ["", `slope ${text.replace("-", "−")}`],
  }));
}

export function spectra(results: Results, choices: PlotChoices): Chart {
  const dataset = need(results, "spectra");
  const usual = choices.variable ? undefined : results.usual.spectra;
  const names = usual?.parts ?? [choices.variable ?? namesAlong(dataset, "n")[0]];
  const parts = names.map((name) => new PlotVariable(dataset, name, "n"));
  const [first, second] = parts;
  const { description, units, isSigned } = first.about;
  if (isSigned && choices.slopes)
    badInput(`--slopes needs a logarithmic axis, and ${first.name} has a sign. Leave it out.`);
  const [records, level] = [recordsOf(results, choices, first), levelOf(results, choices, first)];
  const isSeveral = records.length > 1;
  const curves = parts.flatMap((part) =>
    records.map((record) => ({
      name: isSeveral ? timeName(first, record) : "",
      xs: part.coordinate("n").slice(1).map(Math.log10),
      ys: [...part.read(record, level)].slice(1),
      colour: part === first || isSeveral ? undefined : COLOURS[1],
      isDashed: part !== first,
    })),
  );
  const subject = isSigned ? description : `spectrum of ${usual?.subject ?? description}`;
  const [caption, lines] = [capitalised(description), [...curves, ...referenceSlopes(curves, choices)]];
  return {
    heading: headingOf(results, choices, subject, isSeveral ? "" : timeName(first, records[0]), first.levelName(level)),
    horizontal: wavenumberAxis,
    panels: [{ caption, dashed: second?.about.description, units, lines, form: isSigned ? "signed" : "log" }],
  };
}
