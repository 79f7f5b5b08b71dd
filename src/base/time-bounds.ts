// Which records of a file are means in time, by CF's cell methods and bounds.

import { tabulate } from "./arrays.js";
import { type Dataset, type DataVariable, daysOf, textAttribute } from "./dataset.js";
import { readUnpacked } from "./packing.js";

/** The last that was applied, as "point" or "mean". */
export function timeMethodOf(variable: DataVariable): string | undefined {
  return /.*\btime: *(\w+)/.exec(textAttribute(variable, "cell_methods") ?? "")?.[1];
}

/** cdo leaves "time: point" on a mean that it makes, and dates the mean within its bounds. */
function isSnapshot(dataset: Dataset, variable: DataVariable): boolean {
  const bounds = daysOf(dataset, "time_bnds");
  const isAtEnds = !bounds || !!daysOf(dataset)?.every((day, record) => day === bounds[2 * record + 1]);
  return timeMethodOf(variable) === "point" && isAtEnds;
}

/** The first and the last day of each record. None for snapshots. */
export function spansOf(dataset: Dataset, variable: DataVariable): number[][] | undefined {
  const bounds = daysOf(dataset, "time_bnds");
  if (!bounds || variable.dimensions[0] !== "time" || isSnapshot(dataset, variable)) return undefined;
  return tabulate(bounds.length / 2, (record) => [bounds[2 * record], bounds[2 * record + 1]]);
}

/** A mean since the record before has no value at a job's start. */
export function startsEmpty(dataset: Dataset, variable: DataVariable): boolean {
  // A climatology's January may be missing as any month may.
  const isOverYears = textAttribute(variable, "cell_methods")?.includes("over years");
  if (isOverYears || timeMethodOf(variable) !== "mean" || variable.shape[0] === 0) return false;
  const [first, last] = spansOf(dataset, variable)?.[0] ?? [];
  return first === last && readUnpacked(variable, 0).every(Number.isNaN);
}

/** Whether it is a file of time means, and not a job's records with some means among them. */
export function isOfMeans(dataset: Dataset): boolean {
  const isRecord = (each: DataVariable): boolean => isSnapshot(dataset, each) || startsEmpty(dataset, each);
  return dataset.variables.has("time_bnds") && ![...dataset.variables.values()].some(isRecord);
}
