// The pictures of a sweep.

import { extremes } from "../base/arrays.js";
import { type Dataset, daysOf } from "../base/dataset.js";
import { badInput, suggest } from "../base/errors.js";
import { derivedFields, type FieldCatalog, MAGNITUDE } from "../base/fields.js";
import { short } from "../base/format.js";
import { readUnpacked } from "../base/packing.js";
import { timeMethodOf } from "../base/time-bounds.js";
import { ENSEMBLE_PARTS } from "../io/ensemble-file.js";
import { dayAxis } from "../plot/axes.js";
import { axisThrough, type Chart, type ChartPanel, logAxisThrough } from "../plot/chart.js";
import { capitalised, numberLabel, prettyUnits } from "../plot/labels.js";
import { type Built, KINDS, kind, type PictureKind } from "../plot/pictures.js";
import { need, type PlotChoices, type Results } from "../plot/results.js";
import { sideBySide } from "../plot/side-by-side.js";
import type { Heading } from "../plot/svg.js";
import { aboutVariable } from "../plot/variable.js";
import { columnOf, type SweepResults } from "./results.js";
import { differingKeys, familiesAlong, isDone, type Studied } from "./study.js";
import type { Varied } from "./variations.js";

const FEWER = "Choose with --members, as --members 1..4,9.";

const fieldsOf = ({ exhibits }: SweepResults): FieldCatalog => need(exhibits[0].results, "history").fields;

function headingOf(sweep: SweepResults, { title }: PlotChoices, what: string, detail = ""): Heading {
  return { title: title ?? what, details: [sweep.title, detail] };
}

/** Numbers stand at their values, or at their logarithms if they span a factor of eight; other values evenly. */
function settingAxis(
  key: string,
  values: readonly Varied[],
): { axis: Chart["horizontal"]; place(value: Varied): number } {
  const numbers = values.filter((value) => typeof value === "number");
  if (numbers.length < values.length) {
    const names = [...new Set(values)];
    return { axis: axisThrough(key, (i) => String(names[i])), place: (value) => names.indexOf(value) };
  }
  const [least, most] = extremes(numbers);
  const isEven = new Set(numbers).size > (most - least) / least;
  const labelsAt = (digits: number): Set<string> => new Set(numbers.map((value) => value.toPrecision(digits)));
  const digits = [4, 5, 6, 7].find((count) => labelsAt(count).size === labelsAt(8).size) ?? 8;
  return least > 0 && most >= 8 * least && !isEven
    ? { axis: logAxisThrough(key), place: (value) => Math.log10(Number(value)) }
    : { axis: axisThrough(key, (value) => numberLabel(Number(value.toPrecision(digits)))), place: Number };
}

/** In a reader's units. */
function quantityOf(sweep: SweepResults, name: string): (member: Studied) => number {
  const { factor } = columnOf(sweep, name);
  return ({ seconds, quantities }) => factor * ((name === "seconds" ? seconds : quantities[name]) ?? Number.NaN);
}

/** A flux's last value is no snapshot. */
function captionOf(sweep: SweepResults, name: string): string {
  const columns = sweep.exhibits.flatMap(({ results }) => results.series?.variables.get(name) ?? []);
  const isMean = columns.some((column) => timeMethodOf(column) === "mean");
  return capitalised(columnOf(sweep, name).description) + (isMean ? ", mean over the series' last interval" : "");
}

/** The horizontal axis is a varied setting, or another quantity. */
function quantity(sweep: SweepResults, choices: PlotChoices): Chart {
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
  const along = isSetting ? ({ values }: Studied): Varied => values[against] : quantityOf(sweep, against);
  const placed = members.filter((member) => !Number.isNaN(along(member)));
  if (placed.length === 0) badInput(`--against: no member has a value of ${against} yet. Run them for longer.`);
  const { description, units } = columnOf(sweep, against);
  const title = isSetting ? against : capitalised(description) + (units && ` (${prettyUnits(units)})`);
  const { axis, place } = settingAxis(title, placed.map(along));
  const panels = names.map((name): ChartPanel => {
    if (!known.includes(name))
      badInput(`the sweep has no quantity "${name}". ${suggest(name, known, fieldsOf(sweep))}`);
    const lines = familiesAlong(placed, [isSetting ? against : keys[0]]).map(({ label, members }) => {
      const sorted = members.toSorted((a, b) => place(along(a)) - place(along(b)));
      const ys = sorted.map(quantityOf(sweep, name));
      return { name: label, xs: sorted.map((member) => place(along(member))), ys };
    });
    const isLog = name.startsWith("error_") && lines.every(({ ys }) => !ys.includes(0));
    return {
      caption: captionOf(sweep, name),
      units: columnOf(sweep, name).units,
      lines,
      form: isLog ? "log" : undefined,
    };
  });
  const days = new Set(members.map(({ quantities }) => short(quantities.day, 6)));
  const when = days.size === 1 ? `day ${[...days][0]}` : "at each member's end";
  return { heading: headingOf(sweep, choices, `Against ${against}`, when), horizontal: axis, panels, hasMarkers: true };
}

function convergence(sweep: SweepResults, choices: PlotChoices): Chart {
  const all = sweep.convergence();
  if (all.length === 0)
    badInput("convergence needs two members that are done on the same day, and differ in res or tstd.");
  const [key, keys] = [choices.against ?? all[0].key, [...new Set(all.map((each) => each.key))]];
  const variables = [...new Set(all.map(({ variable }) => variable))];
  if (!keys.some((each) => each === key))
    badInput(`--against: there is no convergence in ${key}. ${suggest(key, keys)}`);
  if (choices.variable && !variables.includes(choices.variable))
    badInput(`the sweep has no error of ${choices.variable}. ${suggest(choices.variable, variables, fieldsOf(sweep))}`);
  const chosen = all.filter((each) => each.key === key && each.variable === (choices.variable ?? each.variable));
  const lines = chosen.map(({ label, variable, reference, points }) => ({
    name: [label, `${variable} against ${reference}`].filter(Boolean).join(": "),
    xs: points.map(({ value }) => Math.log10(value)),
    ys: points.map(({ error }) => error),
    remarks: points.map(({ order }) => (order === undefined || chosen.length > 4 ? "" : `order ${order.toFixed(2)}`)),
  }));
  return {
    heading: headingOf(sweep, choices, "Convergence"),
    horizontal: logAxisThrough(chosen[0].title),
    panels: [{ caption: "Normalised l2 error", units: "", lines, form: "log" }],
    hasMarkers: true,
  };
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
  const build = (sweep: SweepResults, choices: PlotChoices): Built => {
    const fields = derivedFields(fieldsOf(sweep), "", part === "spread" ? MAGNITUDE : {});
    const exhibits = sweep.ensembles().map(({ label, dataset }) => ({
      label,
      results: { ...sweep.exhibits[0].results, history: { ...statistic(dataset, part), fields } },
    }));
    return sideBySide(KINDS.map, exhibits, choices, "Draw their files one by one.");
  };
  // The spreads of two components make no vector.
  const unfit: (keyof PlotChoices)[] = ["minus", "members", ...(part === "spread" ? (["arrows"] as const) : [])];
  return kind(build, takenOfSeveral(KINDS.map, unfit));
}

function spreadGrowth(sweep: SweepResults, choices: PlotChoices): Chart {
  const ensembles = sweep.ensembles();
  const { rms } = ENSEMBLE_PARTS;
  const [{ dataset: first }] = ensembles;
  const known = [...first.variables.keys()]
    .filter((name) => name.endsWith(rms))
    .map((name) => name.slice(0, -rms.length));
  const usual = known.filter((name) => sweep.exhibits[0].results.usual.spread?.includes(name));
  const panels = (choices.variable?.split(",") ?? (usual.length > 0 ? usual : known)).map((name): ChartPanel => {
    const variable =
      first.variables.get(name + rms) ??
      badInput(`the ensemble has no "${name}". ${suggest(name, known, fieldsOf(sweep))}`);
    const { description, units, factor } = aboutVariable(fieldsOf(sweep), variable, name);
    const lines = ensembles.map(({ label, dataset }) => {
      const own = dataset.variables.get(name + rms);
      const ys = own ? [...readUnpacked(own)] : [];
      return { name: label, xs: [...(daysOf(dataset) ?? [])], ys: ys.map((y) => factor * y || Number.NaN) };
    });
    return { caption: capitalised(description), units, lines, form: "log" };
  });
  return { heading: headingOf(sweep, choices, "Growth of the spread"), horizontal: dayAxis, panels };
}

function takenOfSeveral({ takes }: PictureKind<Results>, unfit: readonly string[] = []): (keyof PlotChoices)[] {
  return [...takes, "members" as const].filter((key) => key !== "isFilm" && !unfit.includes(key));
}

const ofMembers = Object.entries(KINDS).map(([name, each]): [string, PictureKind<SweepResults>] => [
  name,
  {
    ...each,
    ...kind<SweepResults>(({ exhibits }, choices) => sideBySide(each, exhibits, choices, FEWER), takenOfSeveral(each)),
  },
]);

export const SWEEP_KINDS: Readonly<Record<string, PictureKind<SweepResults>>> = {
  ...Object.fromEntries(ofMembers),
  quantity: kind(quantity, ["against", "members"]),
  convergence: kind(convergence, ["against", "members"]),
  "ensemble-mean": ensembleMap("mean"),
  "ensemble-spread": ensembleMap("spread"),
  "spread-growth": kind(spreadGrowth, []),
};
