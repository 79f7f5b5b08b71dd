// The mean of a column of a job's series over the job's mean window.

import { sum } from "../base/arrays.js";
import { BobError } from "../base/errors.js";
import { readJobSettings } from "../job/job-settings.js";
import { stepsIn } from "../settings/interval.js";

/** In steps. It holds whether or not the job samples a mean.nc in it. */
function windowIn(directory: string): number[] {
  try {
    const settings = readJobSettings(directory);
    const tstd = Number(settings.get("tstd")?.value);
    return ["mean.start", "mean.end"].map((key) => stepsIn(String(settings.get(key)?.value ?? "never"), tstd));
  } catch (error) {
    // A member's damaged settings must not cost the others their table.
    if (error instanceof BobError) return [0, 0];
    throw error;
  }
}

/** As a sample of mean.nc does, a row stands for the interval that it ends, and counts by what the window has of it. */
export function windowMean(directory: string, steps: ArrayLike<number>): (column: Float64Array) => number | undefined {
  const [start, end] = steps.length > 1 ? windowIn(directory) : [0, 0];
  const rows = Array.from(steps, (step, row) => ({
    row,
    weight: row > 0 ? Math.min(step, end) - Math.max(steps[row - 1], start) : 0,
  })).filter(({ weight }) => weight > 0);
  const total = sum(rows.map(({ weight }) => weight));
  return (column) => (total > 0 ? sum(rows.map(({ row, weight }) => weight * column[row])) / total : undefined);
}
