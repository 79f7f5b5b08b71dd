import { badInput } from "../base/errors.js";
import { eddyWindStatistics, ZonalSections, zonalMeans } from "../diagnostics/zonal.js";
import { longitudeCount } from "../grid/grid.js";
import type { CommonSettings } from "../settings/common.js";
import { totalSteps } from "../settings/derived.js";
import { stepsIn } from "../settings/interval.js";
import type { Kinds } from "../settings/kinds.js";
import type { Traits, ValuesOf } from "../settings/traits.js";
import { defineOutput, type Output, type OutputContext } from "./component.js";
import type { Directory } from "./directory.js";
import { isOn } from "./netcdf-output.js";
import { sectionsLayout } from "./zonal.js";

const FILE = "mean.nc";

/** In steps from the start of the job. */
type Window = Record<"start" | "end" | "every", number>;

const settings = ({ section, interval }: Kinds) => ({
  mean: section({
    start: interval
      .optional()
      .describe("start of the window of mean.nc, from the start of the job; by default 0d, or 200d in hs")
      .meta({ mayBeZero: true } satisfies Traits),
    end: interval.default("never").describe("end of the window"),
    every: interval
      .optional()
      .describe("interval of its samples; by default 6h, but never in a one-layer model without a start"),
  }).prefault({}),
});

function windowOf({ mean, tstd }: CommonSettings & ValuesOf<typeof settings>): Window {
  const [start, end, every] = [mean.start, mean.end, mean.every].map((interval = "never") => stepsIn(interval, tstd));
  return { start, end, every };
}

/** Sums zonal statistics over the window. Its start is fixed and not counted back from the end, so a job can be extended. */
class TimeMeans implements Output {
  /** With the number of samples last. Right on rank 0. */
  readonly sums: Float64Array;
  private readonly sections: ZonalSections;

  constructor(
    private readonly context: OutputContext,
    private readonly window: Window,
  ) {
    const { settings, view, equations, storedSums } = context;
    const statistics = [...zonalMeans(view), ...eddyWindStatistics(view), ...(equations.statistics?.(view) ?? [])];
    this.sections = new ZonalSections(view, statistics);
    this.sums = storedSums ?? new Float64Array(statistics.length * settings.plev * view.sphere.grid.nlat + 1);
    if (this.sums.length !== (statistics.length * settings.plev * longitudeCount(settings.res)) / 2 + 1 && storedSums) {
      badInput(
        `the sums behind ${FILE} are of other variables than the module now declares. Restore the module, or start a new job from the restart with --ini.`,
      );
    }
  }

  get samples(): number {
    return this.sums[this.sums.length - 1];
  }

  isDue(step: number): boolean {
    const { start, end, every } = this.window;
    return step > start && step <= end && (step - start) % every === 0;
  }

  capture(): void {
    this.sections.capture();
  }

  write(): void {
    const values = this.sections.gather();
    for (let i = 0; i < values.length; i++) this.sums[i] += values[i];
    this.sums[values.length]++;
  }

  /** Replaces mean.nc with the means so far. */
  save(directory: Directory): void {
    if (this.samples === 0) return;
    const { clock, scheme } = this.context.leapfrog;
    const { start, every } = this.window;
    const layout = sectionsLayout(this.context, this.sections, true);
    const attributes = { ...layout.attributes, samples: [this.samples] };
    const means = this.sums.map((total) => total / this.samples);
    const window = [start, start + this.samples * every].map((step) => clock.origin + step * scheme.step);
    directory.replaceNetcdf(FILE, { ...layout, attributes }, (file) => {
      for (const [index, { name }] of this.sections.statistics.entries())
        file.write(name, this.sections.part(means, index));
      file.write("time", [(window[0] + window[1]) / 2]);
      file.write("time_bnds", window);
      file.endRecord();
    });
  }
}

export const timeMeans = defineOutput({
  file: FILE,
  settings,
  defaults: ({ settings: { mean }, equations, isGiven }) => ({
    "mean.start": "0d",
    "mean.every": equations.has.pressure || mean.start !== undefined || isGiven("mean.end") ? "6h" : "never",
  }),
  objections({ settings }) {
    const { start, end } = windowOf(settings);
    const cause = `the window ends at ${settings.mean.end}, and must end after its start, ${settings.mean.start}.`;
    return [{ key: "mean.end", cause: end <= start && Number.isFinite(start) && cause }];
  },
  idle({ settings }) {
    const { mean } = settings;
    const { start, end, every } = windowOf(settings);
    return [
      {
        keys: /^mean\.(start|end)$/,
        reason:
          !isOn(mean.every) &&
          isOn(mean.start) &&
          "mean.every is never, so there is no mean.nc. Give that an interval, or leave it out.",
      },
      {
        keys: /^mean\.(every|end)$/,
        reason:
          !isOn(mean.start) &&
          isOn(mean.every) &&
          "mean.start is never, so there is no mean.nc. Give that a time, or leave it out.",
      },
      {
        subject: "the window of mean.nc",
        reason:
          Number.isFinite(start + every) &&
          start + every > end &&
          `mean.end comes before its first sample, ${mean.every} after mean.start. Shorten mean.every, or end later.`,
      },
    ];
  },
  notes({ settings }) {
    const { start, every } = windowOf(settings);
    const isLate = Number.isFinite(start + every) && start + every > totalSteps(settings);
    return isLate
      ? [`No mean.nc yet: its first sample comes ${settings.mean.every} after mean.start = ${settings.mean.start}.`]
      : [];
  },
  create(context) {
    const window = windowOf(context.settings);
    return Number.isFinite(window.start + window.every) ? [new TimeMeans(context, window)] : [];
  },
});
