// A job from start to end, as each rank runs it.

import { rmSync } from "node:fs";
import { join } from "node:path";
import { setImmediate as yieldToEvents } from "node:timers/promises";
import { BobError, ExitStatus, warningLine } from "../base/errors.js";
import { VERSION } from "../base/package.js";
import type { Settings } from "../config/settings.js";
import type { Communicator } from "../decomp/communicator.js";
import { measureErrors } from "../diagnostics/errors.js";
import { DAY } from "../grid/planet.js";
import { replaceText } from "../io/files.js";
import type { Readings } from "../model/host.js";
import { Simulation, type Start } from "../model/simulation.js";
import type { Recorder } from "../outputs/recorder.js";
import { jobName, totalSteps } from "../settings/derived.js";
import { stepsIn } from "../settings/interval.js";
import { JobDirectory } from "./directory.js";
import { JOB_FILES, removeJobFiles, type Summary } from "./job-files.js";
import { hostOf } from "./node-host.js";
import { saveState } from "./save-state.js";

/** What every rank needs to know; it crosses to threads and processes as plain data. */
export interface Plan {
  readonly settings: Settings;
  readonly settingsText: string;
  /** Of the files that a forcing may come from, so that a resumed job notices a change. */
  readonly forcingHash?: string;
  readonly start?: Start;
  /** Threads share them. They do not cross to a process, so under MPI rank 0 may read again. */
  readonly readings?: Readings;
  readonly ranks: number;
  /** The memory that all ranks need, and a rough time on one core in seconds. */
  readonly bytes: number;
  readonly work: number;
  /** What to tell the user first. */
  readonly notes: readonly string[];
  /** Of input that has no effect or is doubtful. A resumed job's earlier ones are in its restart. */
  readonly warnings: readonly string[];
}

export interface JobPlan extends Plan {
  readonly directory: string;
}

export interface Progress {
  readonly step: number;
  readonly day: number;
}

/** Rank 0's way to the user. */
export interface Reporter {
  log(line: string): void;
  progress(progress: Progress): void;
  stopRequested(): boolean;
}

export const SILENT_REPORTER: Reporter = { log() {}, progress() {}, stopRequested: () => false };

/** Signals and timers wait at most this long for the step loop. */
const PAUSE_MS = 100;

const CHEAP_TO_REPEAT_MS = 10_000;

class Job {
  private readonly started = performance.now();
  private readonly recorder: Recorder;
  private readonly files: JobDirectory;
  private readonly isRoot: boolean;
  private warningsLogged = 0;

  constructor(
    private readonly plan: JobPlan,
    private readonly simulation: Simulation,
    private readonly reporter: Reporter,
  ) {
    this.recorder = simulation.newRecorder();
    if (simulation.meanSums) this.recorder.restore(simulation.meanSums);
    this.files = new JobDirectory(plan.directory);
    for (const warning of plan.warnings) simulation.warn(warning);
    this.isRoot = simulation.fluid.core.sphere.communicator.rank === 0;
  }

  async run(): Promise<Summary> {
    try {
      this.begin();
      return await this.integrate();
    } catch (error) {
      // Every rank knows of a blow-up, so they can end in order.
      if (!(error instanceof BobError && error.status === ExitStatus.blowUp)) throw error;
      return this.summarise("blew up", { message: error.message });
    } finally {
      this.files.close();
      this.simulation.fluid.close();
    }
  }

  /** Touches the directory only now that the model stands, so that bad input costs an earlier job nothing. */
  private begin(): void {
    const { directory, settingsText, start, notes } = this.plan;
    if (this.isRoot) {
      const saveSettings = (): void => replaceText(join(directory, JOB_FILES.settings), settingsText, true);
      if (start?.resume) {
        this.recorder.open(this.files, true);
        rmSync(join(directory, JOB_FILES.summary), { force: true });
        saveSettings();
        this.files.rewind();
      } else {
        removeJobFiles(directory, jobName(this.plan.settings));
        saveSettings();
        this.recorder.open(this.files, false);
      }
      for (const note of notes) this.reporter.log(note);
    }
    this.logNewWarnings();
    if (!start?.resume) this.recorder.record();
  }

  private logNewWarnings(): void {
    const { warnings } = this.simulation;
    while (this.isRoot && this.warningsLogged < warnings.length)
      this.reporter.log(warningLine(warnings[this.warningsLogged++]));
  }

  private async integrate(): Promise<Summary> {
    const { simulation, recorder, reporter } = this;
    const { settings } = this.plan;
    const total = totalSteps(settings);
    const restartEvery = stepsIn(settings.output.restart_every, settings.tstd);
    let paused = Number.NEGATIVE_INFINITY;
    while (simulation.steps < total) {
      if (performance.now() - paused > PAUSE_MS) {
        if (this.isRoot) reporter.progress({ step: simulation.steps, day: simulation.leapfrog.time / DAY });
        await yieldToEvents();
        paused = performance.now();
      }
      const stop = simulation.step(reporter.stopRequested());
      this.logNewWarnings();
      recorder.record();
      if (simulation.steps === total) break;
      if (stop) return this.summarise("stopped", { state_hash: this.checkpoint() });
      if (simulation.steps % restartEvery === 0) this.checkpoint();
    }
    recorder.recordEnd();
    simulation.examine();
    this.logNewWarnings();
    const exact = Object.entries(simulation.setup.exact);
    const errors = exact.map(([name, field]) => [
      name,
      measureErrors(simulation.fluid, name, field, simulation.leapfrog.time),
    ]);
    return this.summarise("done", {
      state_hash: this.checkpoint(),
      errors: errors.length > 0 ? Object.fromEntries(errors) : undefined,
    });
  }

  /** The records reach the disk before the restart that counts on them, once a power cut would cost real work. */
  private checkpoint(): string {
    const { directory } = this.plan;
    if (this.plan.start?.resume || performance.now() - this.started > CHEAP_TO_REPEAT_MS) this.files.sync();
    if (this.isRoot) this.recorder.save(this.files);
    return saveState(this.simulation, join(directory, JOB_FILES.restart), this.plan, "restart", this.recorder.sums);
  }

  private summarise(status: Summary["status"], details: Partial<Summary>): Summary {
    const { icn, equations, res, plev } = this.plan.settings;
    const { steps, leapfrog } = this.simulation;
    const summary = {
      status,
      version: VERSION,
      icn,
      equations,
      res,
      plev,
      steps,
      day: leapfrog.time / DAY,
      ...details,
      warnings: this.simulation.warnings,
    };
    if (this.isRoot) replaceText(join(this.plan.directory, JOB_FILES.summary), `${JSON.stringify(summary, null, 2)}\n`);
    return summary;
  }
}

/** The summary is right on rank 0. */
export async function runJobRank(plan: JobPlan, communicator: Communicator, reporter: Reporter): Promise<Summary> {
  const simulation = await Simulation.create(hostOf(plan), plan.settings, communicator, plan.start);
  return new Job(plan, simulation.examineStart(), reporter).run();
}
