import type { Layout } from "../io/netcdf/layout.js";
import type { CommonSettings } from "../settings/common.js";
import { stepsIn } from "../settings/interval.js";
import type { Kinds } from "../settings/kinds.js";
import type { Traits, ValuesOf } from "../settings/traits.js";
import type { Output, OutputContext } from "./component.js";
import type { Directory, RecordFile } from "./directory.js";

/** In steps from the start of the job. */
export type Window = Record<"start" | "end" | "every", number>;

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
  }).prefault({}),
});

export function windowOf({ mean, tstd }: CommonSettings & ValuesOf<typeof meanSettings>): Window {
  const [start, end, every] = [mean.start, mean.end, mean.every].map((interval = "never") => stepsIn(interval, tstd));
  return { start, end, every };
}

export function samplingInterval({ settings }: { settings: Parameters<typeof windowOf>[0] }): Window | undefined {
  const window = windowOf(settings);
  return Number.isFinite(window.start + window.every) ? window : undefined;
}

/** Sums over the window. Its start is fixed and not counted back from the end, so a job can be extended. */
export abstract class TimeMean implements Output {
  /** With the number of samples last. Right on rank 0. */
  abstract readonly sums: Float64Array;

  constructor(
    protected readonly context: OutputContext,
    private readonly name: string,
    private readonly window: Window,
  ) {}

  abstract capture(): void;
  protected abstract addSample(): void;
  protected abstract layout(): Layout;
  protected abstract writeMeans(file: RecordFile, samples: number): void;

  isDue(step: number): boolean {
    const { start, end, every } = this.window;
    return step > start && step <= end && (step - start) % every === 0;
  }

  write(): void {
    this.addSample();
    this.sums[this.sums.length - 1]++;
  }

  /** Replaces the file with the means so far. */
  save(directory: Directory): void {
    const samples = this.sums[this.sums.length - 1];
    if (samples === 0) return;
    const { clock, scheme } = this.context.leapfrog;
    const { start, every } = this.window;
    const layout = this.layout();
    const times = [start, start + samples * every].map((step) => clock.origin + step * scheme.step);
    directory.replaceNetcdf(
      this.name,
      { ...layout, attributes: { ...layout.attributes, samples: [samples] } },
      (file) => {
        this.writeMeans(file, samples);
        file.write("time", [(times[0] + times[1]) / 2]);
        file.write("time_bnds", times);
        file.endRecord();
      },
    );
  }
}
