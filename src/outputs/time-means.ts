import { join } from "node:path";
import { eddyStatistics, ZonalSections, zonalMeans } from "../diagnostics/zonal.js";
import { NetcdfWriter } from "../io/netcdf/writer.js";
import { JOB_FILES } from "../job/job-files.js";
import { stepsIn } from "../settings/interval.js";
import type { OutputContext } from "./output.js";
import { sectionsLayout } from "./zonal.js";

/** Sums zonal statistics over the window. Its start is fixed and not counted back from the end, so a job can be extended. */
export class TimeMeans {
  /** With the number of samples last. Right on rank 0. */
  readonly sums: Float64Array;
  private readonly sections: ZonalSections;
  private readonly start: number;
  private readonly end: number;
  private readonly every: number;

  constructor(private readonly context: OutputContext) {
    const { settings, view, simulation } = context;
    [this.start, this.end, this.every] = [settings.mean.start, settings.mean.end, settings.mean.every].map((each) =>
      stepsIn(each, settings.tstd),
    );
    this.sections = new ZonalSections(view, [...zonalMeans(view), ...eddyStatistics(view)]);
    this.sums =
      simulation.meanSums ??
      new Float64Array(this.sections.statistics.length * settings.plev * view.sphere.grid.nlat + 1);
  }

  get samples(): number {
    return this.sums[this.sums.length - 1];
  }

  isDue(step: number): boolean {
    return step > this.start && step <= this.end && (step - this.start) % this.every === 0;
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
  save(directory: string): void {
    if (this.samples === 0) return;
    const { clock, scheme } = this.context.simulation.leapfrog;
    const layout = sectionsLayout(this.context, this.sections, true);
    const attributes = { ...layout.attributes, samples: [this.samples] };
    const means = this.sums.map((total) => total / this.samples);
    const window = [this.start, this.start + this.samples * this.every].map(
      (step) => clock.origin + step * scheme.step,
    );
    NetcdfWriter.replace(join(directory, JOB_FILES.mean), { ...layout, attributes }, (file) => {
      for (const [index, { name }] of this.sections.statistics.entries())
        file.write(name, this.sections.part(means, index));
      file.write("time", [(window[0] + window[1]) / 2]);
      file.write("time_bnds", window);
      file.endRecord();
    });
  }
}
