// The pictures of a sweep.

import { extremes } from "../base/arrays.js";
import { type Dataset, daysOf, textAttribute } from "../base/dataset.js";
import { badInput, suggest } from "../base/errors.js";
import { short } from "../base/format.js";
import { readUnpacked } from "../base/packing.js";
import { timeMethodOf } from "../base/time-bounds.js";
import { type Axis, linearAxis } from "../plot/axes.js";
import { axisThrough, drawChart, logAxisThrough } from "../plot/chart.js";
import { plainName } from "../plot/curve-pictures.js";
import type { Figure } from "../plot/figure.js";
import { capitalised, numberLabel, prettyUnits } from "../plot/labels.js";
import { KINDS, kind, type PictureKind } from "../plot/pictures.js";
import type { Choices, Results } from "../plot/results.js";
import { type Exhibit, sideBySide } from "../plot/side-by-side.js";
import type { Heading } from "../plot/svg.js";
import { convergenceOf } from "./convergence.js";
import { ENSEMBLE_PARTS } from "./ensemble.js";
import type { SweepResults } from "./results.js";
import { differingKeys, familiesAlong, isDone, type Studied } from "./study.js";
import type { Value } from "./variations.js";

const FEWER = "Choose with --members, as --members 1..4,9.";

function headingOf(sweep: SweepResults, { title }: Choices, what: string, detail = ""): Heading {
  return { title: title ?? what, subtitle: [sweep.title, detail].filter(Boolean).join(", ") };
}

/** Numbers stand at their values, or at their logarithms if they span a factor of eight; other values evenly. */
function settingAxis(key: string, values: readonly Value[]): { axis: Axis; place(value: Value): number } {
  const numbers = values.filter((value) => typeof value === "number");
  if (numbers.length < values.length) {
    const names = [...new Set(values)];
    return {
      axis: axisThrough(key, [...names.keys()], (i) => String(names[i])),
      place: (value) => names.indexOf(value),
    };
  }
  const [least, most] = extremes(numbers);
  const isEven = new Set(numbers).size > (most - least) / least;
  const labelsAt = (digits: number): Set<string> => new Set(numbers.map((value) => value.toPrecision(digits)));
  const digits = [4, 5, 6, 7].find((count) => labelsAt(count).size === labelsAt(8).size) ?? 8;
  return least > 0 && most >= 8 * least && !isEven
    ? { axis: logAxisThrough(key, numbers.map(Math.log10)), place: (value) => Math.log10(Number(value)) }
    : { axis: axisThrough(key, numbers, (value) => numberLabel(Number(value.toPrecision(digits)))), place: Number };
}

function quantityOf({ seconds, quantities }: Studied, name: string): number {
  return (name === "seconds" ? seconds : quantities[name]) ?? Number.NaN;
}

function unitsOf({ exhibits }: SweepResults, name: string): string {
  return exhibits.map(({ results }) => results.seriesUnits(name)).find(Boolean) ?? "";
}

function withUnits(name: string, units: string): string {
  return plainName(name) + (units && ` (${prettyUnits(units)})`);
}

/** A flux's last value is no snapshot. */
function captionOf({ exhibits }: SweepResults, name: string): string {
  const columns = exhibits.flatMap(({ results }) => results.series?.variables.get(name) ?? []);
  const isMean = columns.some((column) => timeMethodOf(column) === "mean");
  return plainName(name) + (isMean ? ", mean over the series' last interval" : "");
}

/** The horizontal axis is a varied setting, or another quantity. */
function quantity(sweep: SweepResults, choices: Choices): string {
  const keys = differingKeys(sweep.members);
  if (keys.length === 0) badInput("a quantity against a setting needs two members that differ.");
  const { against = keys[0] } = choices;
  const isSetting = keys.includes(against);
  const members = sweep.members.filter((member) => isDone(member) && (!isSetting || against in member.values));
  if (members.length === 0) badInput(`no member of ${sweep.path} is done yet. Repeat the sweep's command.`);
  const columns = [...new Set(members.flatMap(({ quantities }) => Object.keys(quantities)))].filter(
    (name) => name !== "day",
  );
  const known = [...columns, "seconds"];
  if (!isSetting && !known.includes(against)) {
    badInput(
      `--against: ${against} is neither a setting that these members vary nor a quantity of theirs. ${suggest(against, [...keys, ...known])}`,
    );
  }
  const names =
    choices.variable?.split(",") ?? columns.filter((name) => name !== against && !/^error_\w+_(l1|max)$/.test(name));
  const along = (member: Studied): Value => (isSetting ? member.values[against] : quantityOf(member, against));
  const placed = members.filter((member) => !Number.isNaN(along(member)));
  if (placed.length === 0) badInput(`--against: no member has a value of ${against} yet. Run them for longer.`);
  const { axis, place } = settingAxis(
    isSetting ? against : withUnits(against, unitsOf(sweep, against)),
    placed.map(along),
  );
  const panels = names.map((name) => {
    if (!known.includes(name)) badInput(`the sweep has no quantity "${name}". ${suggest(name, known)}`);
    const lines = familiesAlong(placed, [isSetting ? against : keys[0]]).map(({ label, members }) => {
      const sorted = members.toSorted((a, b) => place(along(a)) - place(along(b)));
      const ys = sorted.map((member) => quantityOf(member, name));
      return { name: label, xs: sorted.map((member) => place(along(member))), ys };
    });
    const isLog = name.startsWith("error_") && lines.every(({ ys }) => !ys.includes(0));
    return { caption: captionOf(sweep, name), units: unitsOf(sweep, name), lines, isLog };
  });
  const days = new Set(members.map(({ quantities }) => short(quantities.day, 6)));
  const when = days.size === 1 ? `day ${[...days][0]}` : "at each member's end";
  return drawChart({
    heading: headingOf(sweep, choices, `Against ${against}`, when),
    horizontal: axis,
    panels,
    hasMarkers: true,
  });
}

function convergence(sweep: SweepResults, choices: Choices): string {
  const all = convergenceOf(sweep.members);
  if (all.length === 0)
    badInput("convergence needs two members that are done on the same day, and differ in res or tstd.");
  const [key, keys] = [choices.against ?? all[0].key, [...new Set(all.map((each) => each.key))]];
  const variables = [...new Set(all.map(({ variable }) => variable))];
  if (!keys.some((each) => each === key))
    badInput(`--against: there is no convergence in ${key}. ${suggest(key, keys)}`);
  if (choices.variable && !variables.includes(choices.variable))
    badInput(`the sweep has no error of ${choices.variable}. ${suggest(choices.variable, variables)}`);
  const chosen = all.filter((each) => each.key === key && each.variable === (choices.variable ?? each.variable));
  const lines = chosen.map(({ label, variable, reference, points }) => ({
    name: [label, `${variable} against ${reference}`].filter(Boolean).join(": "),
    xs: points.map(({ value }) => Math.log10(value)),
    ys: points.map(({ error }) => error),
    remarks: points.map(({ order }) => (order === undefined || chosen.length > 4 ? "" : `order ${order.toFixed(2)}`)),
  }));
  return drawChart({
    heading: headingOf(sweep, choices, "Convergence"),
    horizontal: logAxisThrough(
      key === "res" ? "Truncation" : "Steps a day",
      lines.flatMap(({ xs }) => xs),
    ),
    panels: [{ caption: "Normalised l2 error", units: "", lines, isLog: true }],
    hasMarkers: true,
  });
}

/** One statistic of an ensemble's file, under the history's names. */
function statistic(dataset: Dataset, part: "mean" | "spread"): Dataset {
  const suffix = ENSEMBLE_PARTS[part];
  const variables = [...dataset.variables.values()].flatMap((variable) => {
    if (variable.dimensions[0] !== "time" || /^time(_bnds)?$/.test(variable.name)) return variable;
    return variable.name.endsWith(suffix) ? { ...variable, name: variable.name.slice(0, -suffix.length) } : [];
  });
  return { ...dataset, variables: new Map(variables.map((variable) => [variable.name, variable])) };
}

function ensembleMap(part: "mean" | "spread"): PictureKind<SweepResults> {
  const build = (sweep: SweepResults, choices: Choices): Figure | string => {
    const exhibits = sweep.ensembles().map(
      ({ label, dataset }): Exhibit => ({
        label,
        results: { ...sweep.exhibits[0].results, history: statistic(dataset, part) },
      }),
    );
    const built = sideBySide(KINDS.map, exhibits, choices, "Draw their files one by one.");
    // A spread has no sign, whatever its variable has.
    return typeof built === "string" || part === "mean"
      ? built
      : { ...built, shading: { ...built.shading, name: part } };
  };
  // The spreads of u and v make no vector.
  const unfit: (keyof Choices)[] = ["minus", "members", ...(part === "spread" ? (["arrows"] as const) : [])];
  return kind(
    build,
    takenOfSeveral(KINDS.map).filter((key) => !unfit.includes(key)),
  );
}

function spreadGrowth(sweep: SweepResults, choices: Choices): string {
  const ensembles = sweep.ensembles();
  const { rms } = ENSEMBLE_PARTS;
  const [{ dataset: first }] = ensembles;
  const known = [...first.variables.keys()]
    .filter((name) => name.endsWith(rms))
    .map((name) => name.slice(0, -rms.length));
  const usual = known.filter((name) => ["vor", "u", "h", "temp"].includes(name));
  const panels = (choices.variable?.split(",") ?? (usual.length > 0 ? usual : known)).map((name) => {
    const variable =
      first.variables.get(name + rms) ?? badInput(`the ensemble has no "${name}". ${suggest(name, known)}`);
    const lines = ensembles.map(({ label, dataset }) => {
      const own = dataset.variables.get(name + rms);
      const ys = own ? [...readUnpacked(own)] : [];
      return { name: label, xs: [...(daysOf(dataset) ?? [])], ys: ys.map((y) => y || Number.NaN) };
    });
    const [caption = name, units = ""] = ["long_name", "units"].map((key) => textAttribute(variable, key));
    return { caption: capitalised(caption), units, lines, isLog: true };
  });
  const [from, to] = extremes(panels[0].lines.flatMap(({ xs }) => xs));
  const horizontal = linearAxis("Day", from, Math.max(to, from + 1e-3));
  return drawChart({ heading: headingOf(sweep, choices, "Growth of the spread"), horizontal, panels });
}

function takenOfSeveral({ takes }: PictureKind<Results>): (keyof Choices)[] {
  return [...takes.filter((key) => key !== "isFilm"), "members"];
}

const ofMembers = Object.entries(KINDS).map(([name, each]): [string, PictureKind<SweepResults>] => [
  name,
  kind((sweep: SweepResults, choices) => sideBySide(each, sweep.exhibits, choices, FEWER), takenOfSeveral(each)),
]);

export const SWEEP_KINDS: Readonly<Record<string, PictureKind<SweepResults>>> = {
  ...Object.fromEntries(ofMembers),
  quantity: kind(quantity, ["against", "members"]),
  convergence: kind(convergence, ["against", "members"]),
  "ensemble-mean": ensembleMap("mean"),
  "ensemble-spread": ensembleMap("spread"),
  "spread-growth": kind(spreadGrowth, []),
};
