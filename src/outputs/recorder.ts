import { createView } from "../diagnostics/fields/catalog.js";
import type { GridView } from "../fluid/view.js";
import type { Simulation } from "../model/simulation.js";
import { FortranFields, FortranZonalMeans } from "./fortran.js";
import { History } from "./history.js";
import type { OpenFile, Output } from "./output.js";
import { Series } from "./series.js";
import { Spectra } from "./spectra.js";
import { TimeMeans } from "./time-means.js";
import { Zonal } from "./zonal.js";

/**
 * All that a job records. What is due at one step shares one sweep over the rings. A step count fixes how many
 * records each file has, which is all that a resumed job needs to know.
 */
export class Recorder {
  readonly view: GridView;
  readonly history: History;
  readonly means?: TimeMeans;
  private readonly outputs: Output[];
  private files: OpenFile[] = [];

  constructor(private readonly simulation: Simulation) {
    const { settings } = simulation;
    const { output } = settings;
    this.view = createView(simulation.fluid);
    const context = { simulation, settings, view: this.view };
    const zonal = output.zonal_every !== "never";
    const fortran = settings.format === "bob";
    this.history = new History(context);
    this.outputs = [
      this.history,
      output.series_every !== "never" && new Series(context),
      output.spectra_every !== "never" && new Spectra(context),
      zonal && new Zonal(context),
      fortran && new FortranFields(context),
      fortran && zonal && new FortranZonalMeans(context),
    ].filter((each) => each !== false);
    if (settings.mean.every !== "never" && settings.mean.start !== "never") this.means = new TimeMeans(context);
    this.view.allocate();
  }

  /** On rank 0. A resumed job keeps the records due up to its step, and drops a last one that was off the interval. */
  open(directory: string, resumed: boolean): void {
    for (const output of this.outputs) {
      this.files.push(...output.open(directory, resumed ? Math.floor(this.simulation.steps / output.every) + 1 : 0));
    }
  }

  /** Records what is due at this step. */
  record(): void {
    const { steps } = this.simulation;
    const meansDue = this.means?.isDue(steps);
    let anyDue = meansDue;
    for (const output of this.outputs) anyDue ||= steps % output.every === 0;
    if (anyDue)
      this.take([
        ...this.outputs.filter(({ every }) => steps % every === 0),
        ...(this.means && meansDue ? [this.means] : []),
      ]);
  }

  /** The last record of each file is the end of the run, even off its interval. */
  recordEnd(): void {
    this.take(this.outputs.filter(({ every }) => this.simulation.steps % every !== 0));
  }

  rewind(): void {
    for (const file of this.files) file.rewind();
  }

  sync(): void {
    for (const file of this.files) file.sync();
  }

  close(): void {
    for (const file of this.files) file.close();
    this.files = [];
  }

  private take(due: readonly Pick<Output, "capture" | "write">[]): void {
    const { time } = this.simulation.leapfrog;
    if (due.some((output) => output.capture)) {
      this.view.sweep(time, () => {
        for (const output of due) output.capture?.();
      });
    }
    for (const output of due) output.write(time);
  }
}
