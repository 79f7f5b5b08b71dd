// Means over a window of the job, which restarts carry as sums.

import { sum } from "../base/arrays.js";
import type { Clock } from "../base/clock.js";
import { timeOf } from "../base/clock.js";
import { FILL_VALUE } from "../base/packing.js";
import { DOUBLE } from "../kernels/arena.js";
import { stepsIn } from "../settings/interval.js";
import type { JobSettings } from "../settings/job.js";
import { totalSteps } from "../settings/job.js";
import type { Kinds } from "../settings/kinds.js";
import type { Idle, Objection, Traits, ValuesOf } from "../settings/traits.js";
import { idleWhen } from "../settings/traits.js";
import type { Output } from "./output.js";
import { isOn } from "./output.js";
import type { Piece, Sample } from "./sample.js";
import { layoutOf } from "./sample.js";

/** In steps from the start of the job. */
export type Window = Record<"start" | "end" | "every", number>;

const WITHOUT_MEANS = idleWhen(({ key, beside }) => {
  const [off, second] = ["start", "every"].filter((name) => beside(name) === "never");
  const fix = `Give that ${off === "start" ? "a time" : "an interval"}, or leave it out.`;
  return off && !second && key !== `mean.${off}` && `mean.${off} is never, so there is no mean.nc. ${fix}`;
});

export const meanSettings = ({ section, interval, list, text }: Kinds) => ({
  mean: section({
    start: interval
      .optional()
      .describe("start of the window of mean.nc, from the start of the job; by default 0d, or the case's")
      .meta({ mayBeZero: true } satisfies Traits),
    end: interval.default("never").describe("end of the window"),
    every: interval
      .optional()
      .describe("interval of its samples; by default 6h, but never in a one-layer model without a start"),
    variables: list(text)
      .min(1)
      .optional()
      .describe("those of mean.nc; by default the usual ones and output.zonal_variables"),
    maps: list(text)
      .min(1)
      .optional()
      .describe("variables of the history whose whole maps are averaged, in mean_maps.nc"),
  })
    .prefault({})
    .meta(WITHOUT_MEANS),
});

type MeanSettings = JobSettings & Partial<ValuesOf<typeof meanSettings>>;

/** Its start is fixed and not counted back from the end, so a job can be extended. None if there are no means. */
export function windowOf({ mean, tstd }: MeanSettings): Window | undefined {
  const [start, end, every] = [mean?.start, mean?.end, mean?.every].map((interval = "never") =>
    stepsIn(interval, tstd),
  );
  return Number.isFinite(start + every) ? { start, end, every } : undefined;
}

export function objectionToWindow({ mean, tstd }: MeanSettings): Objection {
  const { start, end = "never" } = mean ?? {};
  const isEmpty = isOn(start) && stepsIn(end, tstd) <= stepsIn(start, tstd);
  return { key: "mean.end", cause: isEmpty && `the window ends at ${end}, and must end after its start, ${start}.` };
}

export function idleWindow(settings: MeanSettings): Idle[] {
  const window = windowOf(settings);
  const reason = `mean.end comes before its first sample, ${settings.mean?.every} after mean.start. Shorten mean.every, or end later.`;
  return window && window.start + window.every > window.end ? [{ subject: "the window of mean.nc", reason }] : [];
}

/** Lines for the log. */
export function notesOnWindow(settings: MeanSettings): string[] {
  const [window, { mean }] = [windowOf(settings), settings];
  const isLate = window && window.start + window.every > totalSteps(settings);
  return isLate ? [`No mean.nc yet: its first sample comes ${mean?.every} after mean.start = ${mean?.start}.`] : [];
}

function doublesOf(piece: Piece): Float64Array {
  if (piece instanceof Float64Array) return piece;
  const bigEndian = new DataView(piece.buffer, piece.byteOffset, piece.byteLength);
  const values = new Float64Array(piece.byteLength / DOUBLE);
  for (let i = 0; i < values.length; i++) values[i] = bigEndian.getFloat64(DOUBLE * i);
  return values;
}

/** The sample must be in doubles. A point with gaps has the mean of the samples that have it, if half of them do. */
export function timeMean(name: string, sample: Sample, clock: Clock, window: Window, isRoot: boolean): Output {
  const { start, end, every } = window;
  const { fields, hasGaps } = sample;
  const size = isRoot ? sum(fields.map((field) => field.size)) : 0;
  // The totals, then with gaps how many samples each point has, and last the number of samples.
  const sums = new Float64Array((hasGaps ? 2 : 1) * size + 1);
  const meanAt = (at: number, samples: number): number =>
    !hasGaps ? sums[at] / samples : 2 * sums[size + at] < samples ? FILL_VALUE : sums[at] / sums[size + at];
  return {
    sums,
    bytesPerPoint: 3 * (sample.bytesPerPoint ?? 0),
    capture: sample.capture,
    isDue: (step) => step > start && step <= end && (step - start) % every === 0,
    write() {
      let at = 0;
      sample.gather((_, piece) => {
        for (const value of isRoot ? doublesOf(piece) : []) {
          const isThere = !hasGaps || value !== FILL_VALUE;
          if (isThere) sums[at] += value;
          if (isThere && hasGaps) sums[size + at]++;
          at++;
        }
      });
      sums[sums.length - 1]++;
    },
    save(directory) {
      const samples = sums[sums.length - 1];
      if (samples === 0) return;
      const layout = layoutOf(sample, true);
      const times = [start, start + samples * every].map((step) => timeOf(clock, step));
      directory.replaceNetcdf(name, { ...layout, attributes: { ...layout.attributes, samples: [samples] } }, (file) => {
        let at = 0;
        for (const field of fields)
          file.write(
            field.name,
            new Float64Array(field.size).map(() => meanAt(at++, samples)),
          );
        file.write("time", [(times[0] + times[1]) / 2]);
        file.write("time_bnds", times);
        file.endRecord();
      });
    },
  };
}
