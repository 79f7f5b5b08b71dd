// Files of means by month or season, on CF's climatological time axis.

import { type Dataset, textAttribute } from "../base/dataset.js";
import { DIVISIONS, type Division, monthsIn, type Period, periodsAt } from "../base/year.js";
import { GAPS } from "./cf.js";
import type { Layout, VariableLayout } from "./netcdf/layout.js";

export const CLIMATOLOGY_BOUNDS = "climatology_bnds";

export interface Climatology {
  readonly by: Period;
  readonly yearDays: number;
  /** The first and the last model day. */
  readonly window: readonly number[];
  /** In each record. One that lies across an edge counts in part. */
  readonly samples: readonly number[];
}

/** Any year is written as 360 days, the one calendar with equal months, so that other tools name them rightly. */
const CALENDAR = { units: "days since 2000-01-01 00:00:00", calendar: "360_day" };
const DAYS_IN_MONTH = 30;

/** From the layout of the mean over the whole window. */
export function climatologyLayout(whole: Layout, { by, yearDays, window, samples }: Climatology): Layout {
  const changed = (variable: VariableLayout): VariableLayout => {
    const { name, dimensions, attributes } = variable;
    if (dimensions[0] !== "time") return variable;
    if (name === "time_bnds") return { ...variable, name: CLIMATOLOGY_BOUNDS, attributes: CALENDAR };
    const own =
      name === "time"
        ? { ...CALENDAR, bounds: undefined, climatology: CLIMATOLOGY_BOUNDS }
        : { ...GAPS, cell_methods: `${attributes.cell_methods} within years time: mean over years` };
    return { ...variable, attributes: { ...attributes, ...own } };
  };
  return {
    dimensions: whole.dimensions,
    attributes: { ...whole.attributes, mean_by: by, year_days: [yearDays], window_days: window, samples },
    variables: whole.variables.map(changed),
  };
}

/** The middle of a record in the window's middle year, so that times rise; then its first start and its last end. */
export function datesOf({ by, yearDays, window }: Climatology, record: number): { time: number; bounds: number[] } {
  const division: Division = DIVISIONS[by];
  const count = division.names.length;
  const [from, to] = window.map((day) => periodsAt(division, day / yearDays));
  const dateOf = (year: number, part: number): number =>
    DAYS_IN_MONTH * ((count * year + record + part) * monthsIn(division) - division.lead);
  const shown = Math.floor((window[0] + window[1]) / (2 * yearDays));
  const [first, last] = [Math.floor((from - record - 1) / count) + 1, Math.ceil((to - record) / count) - 1];
  const years = first <= last ? [first, last] : [shown, shown];
  return { time: dateOf(shown, 0.5), bounds: years.map(dateOf) };
}

/** Nothing for any other file, or for one that another tool has cut. */
export function climatologyOf(dataset: Dataset): Climatology | undefined {
  const { year_days: year, window_days: window, samples } = dataset.attributes;
  const by = (Object.keys(DIVISIONS) as Period[]).find((each) => each === textAttribute(dataset, "mean_by"));
  if (!by || typeof year !== "object" || typeof window !== "object" || typeof samples !== "object") return undefined;
  return dataset.dimensions.get("time") === samples.length ? { by, yearDays: year[0], window, samples } : undefined;
}
