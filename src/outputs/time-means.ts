import { chooseStatistics, ZonalSections } from "../diagnostics/zonal.js";
import type { Layout } from "../io/netcdf/layout.js";
import { totalSteps } from "../settings/derived.js";
import { defineOutput, type OutputContext } from "./component.js";
import type { RecordFile } from "./directory.js";
import { meanSettings, samplingInterval, TimeMean, type Window, windowOf } from "./mean-window.js";
import { isOn } from "./netcdf-output.js";
import { sectionsLayout, zonalSettings, zonalStatistics } from "./zonal.js";

const FILE = "mean.nc";

class ZonalTimeMeans extends TimeMean {
  readonly sums: Float64Array;
  private readonly sections: ZonalSections;

  constructor(
    context: OutputContext<ReturnType<typeof zonalSettings>, ReturnType<typeof meanSettings>>,
    window: Window,
  ) {
    super(context, FILE, window);
    const { mean, output } = context.settings;
    const offered = zonalStatistics(context);
    const usual = Object.keys(offered).filter((name) => offered[name].usualIn);
    const names = mean.variables ?? [...usual, ...(output.zonal_variables ?? [])];
    this.sections = new ZonalSections(
      context.view,
      chooseStatistics(offered, names, mean.variables ? "mean.variables" : "output.zonal_variables"),
    );
    this.sums = new Float64Array(this.sections.size + 1);
  }

  capture(): void {
    this.sections.capture();
  }

  protected addSample(): void {
    const values = this.sections.gather();
    for (let i = 0; i < values.length; i++) this.sums[i] += values[i];
  }

  protected layout(): Layout {
    return sectionsLayout(this.context, this.sections, true);
  }

  protected writeMeans(file: RecordFile, samples: number): void {
    const means = this.sums.map((total) => total / samples);
    for (const [index, name] of this.sections.names.entries()) file.write(name, this.sections.part(means, index));
  }
}

export const timeMeans = defineOutput({
  file: FILE,
  settings: meanSettings,
  outputSettings: zonalSettings,
  defaults: ({ settings: { mean }, equations, isGiven }) => ({
    "mean.start": "0d",
    "mean.every":
      equations.has.pressure || mean.start !== undefined || isGiven("mean.end") || mean.maps || mean.variables
        ? "6h"
        : "never",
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
        keys: /^mean\.(start|end|variables|maps)$/,
        reason:
          !isOn(mean.every) &&
          isOn(mean.start) &&
          "mean.every is never, so there is no mean.nc. Give that an interval, or leave it out.",
      },
      {
        keys: /^mean\.(every|end|variables|maps)$/,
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
  interval: samplingInterval,
  create(context) {
    const window = windowOf(context.settings);
    return Number.isFinite(window.start + window.every) ? [new ZonalTimeMeans(context, window)] : [];
  },
});
