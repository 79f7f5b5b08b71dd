import { join } from "node:path";
import { cflFactor } from "../config/settings.js";
import { Globals } from "../diagnostics/globals.js";
import { seriesQuantities } from "../diagnostics/series.js";
import { DAY } from "../grid/planet.js";
import type { AppendFile } from "../io/append-file.js";
import { csvLine, openSeries } from "../io/series-file.js";
import { JOB_FILES } from "../job/job-files.js";
import { stepsIn } from "../settings/interval.js";
import type { OpenFile, Output, OutputContext } from "./output.js";

export class Series implements Output {
  readonly every: number;
  private readonly globals: Globals;
  private file?: AppendFile;

  constructor(private readonly context: OutputContext) {
    const { settings, view } = context;
    this.every = stepsIn(settings.output.series_every, settings.tstd);
    this.globals = new Globals(view, seriesQuantities(view, cflFactor(settings)));
  }

  open(directory: string, records: number): OpenFile[] {
    const names = ["day", "step", ...this.globals.quantities.map(({ name }) => name)];
    this.file = openSeries(join(directory, JOB_FILES.series), names, records);
    return [this.file];
  }

  capture(): void {
    this.globals.capture();
  }

  write(time: number): void {
    const values = this.globals.gather();
    this.file?.append(csvLine([time / DAY, this.context.simulation.steps, ...values]));
  }
}
