// Columns of a sweep's table against another.

import { extremes } from "../base/arrays.js";
import { badInput, suggest } from "../base/errors.js";
import { timeMethodOf } from "../base/time-bounds.js";
import { dayName } from "../base/units.js";
import { axisThrough, type Chart, type ChartPanel, logAxisThrough } from "../plot/chart.js";
import { capitalised, numberLabel, withUnits } from "../plot/labels.js";
import type { PlotChoices } from "../plot/results.js";
import { columnOf, fieldsOf, headingOf, type SweepResults } from "./results.js";
import { differingKeys, familiesAlong, isDone, type Studied } from "./study.js";
import { columnsOf, type TableColumn } from "./table.js";
import type { Varied } from "./variations.js";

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

interface Shown {
  readonly caption: string;
  readonly units: string;
  /** In a reader's units; NaN where the member has none. */
  of(member: Studied): Varied;
}

function shown(sweep: SweepResults, { name, role, source, cell }: TableColumn): Shown {
  if (role === "setting") return { caption: name, units: "", of: (member) => cell(member) ?? Number.NaN };
  const { description, units, factor } = columnOf(sweep, source);
  const series = sweep.exhibits.flatMap(({ results }) => results.series?.variables.get(source) ?? []);
  // A flux's last value is no snapshot.
  const last = series.some((each) => timeMethodOf(each) === "mean") ? ", mean over the series' last interval" : "";
  return {
    caption: capitalised(description) + (role === "mean" ? ", mean over the window" : last),
    units,
    of(member) {
      const value = cell(member) ?? Number.NaN;
      return typeof value === "number" ? factor * value : value;
    },
  };
}

export function quantity(sweep: SweepResults, choices: PlotChoices): Chart {
  const keys = differingKeys(sweep.members);
  if (keys.length === 0) badInput("a quantity against a setting needs two members that differ.");
  const { against = keys[0] } = choices;
  const members = sweep.members.filter(isDone);
  if (members.length === 0) badInput(`no member of ${sweep.path} is done yet. Repeat the sweep's command.`);
  const columns = new Map(columnsOf(sweep.members).map((column) => [column.name, column]));
  const known = [...columns.keys()];
  const along = shown(
    sweep,
    columns.get(against) ??
      badInput(
        `--against: ${against} is neither a setting that these members vary nor a quantity of theirs. ${suggest(against, known)}`,
      ),
  );
  const placed = members.filter((member) => !Number.isNaN(along.of(member)));
  if (placed.length === 0) badInput(`--against: no member has a value of ${against} yet. Run them for longer.`);
  const title = withUnits(along.caption, along.units);
  const { axis, place } = settingAxis(title, placed.map(along.of));
  const x = (member: Studied): number => place(along.of(member));
  const families = familiesAlong(placed, [keys.includes(against) ? against : keys[0]]);
  const isUsual = (name: string): boolean =>
    columns.get(name)?.role === "last" && name !== against && !/^error_\w+_(l1|max)$/.test(name);
  const names = choices.variable?.split(",") ?? known.filter(isUsual);
  const panels = names.map((name): ChartPanel => {
    const { caption, units, of } = shown(
      sweep,
      columns.get(name) ?? badInput(`the sweep has no quantity "${name}". ${suggest(name, known, fieldsOf(sweep))}`),
    );
    if (placed.some((member) => typeof of(member) === "string"))
      badInput(`--var: ${name} is text, which only the horizontal axis takes. Give it to --against.`);
    if (choices.variable && placed.every((member) => Number.isNaN(of(member))))
      badInput(`--var: no member has a value of ${name} yet. Run them for longer.`);
    const lines = families.map(({ label, members }) => {
      const sorted = members.toSorted((a, b) => x(a) - x(b));
      return { name: label, xs: sorted.map(x), ys: sorted.map((member) => Number(of(member))) };
    });
    const isLog = name.startsWith("error_") && lines.every(({ ys }) => !ys.includes(0));
    return { caption, units, lines, form: isLog ? "log" : undefined };
  });
  const days = new Set(members.map(({ quantities }) => dayName(quantities.day)));
  const end = days.size === 1 ? [...days][0] : "at each member's end";
  const when = [against, ...names].some((name) => columns.get(name)?.role === "last") ? end : "";
  return { heading: headingOf(sweep, choices, `Against ${against}`, when), horizontal: axis, panels, hasMarkers: true };
}
