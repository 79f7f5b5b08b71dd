// A job from start to end, as each rank runs it.

import { rmSync } from "node:fs";
import { join } from "node:path";
import { setImmediate as yieldToEvents } from "node:timers/promises";
import { dayOf } from "../base/clock.js";
import { BobError, ExitStatus, warningLine } from "../base/errors.js";
import { VERSION } from "../base/package.js";
import type { Communicator } from "../decomp/communicator.js";
import type { Blueprint } from "../engine/design/blueprint.js";
import type { Readings } from "../engine/host.js";
import type { Run } from "../engine/run.js";
import { warn } from "../engine/run.js";
import { replaceText } from "../io/files.js";
import { stepsIn } from "../settings/interval.js";
import { totalSteps } from "../settings/job.js";
import { JobDirectory } from "./directory.js";
import { JOB_FILES, removeJobFiles, type Summary } from "./job-files.js";
import { startRun } from "./node-host.js";
import { Recorder } from "./recorder.js";
import { saveState } from "./save-state.js";

/** What every rank needs to know; it crosses to threads and processes as plain data. */
export interface Plan extends Blueprint {
  readonly engine: string;
  readonly settingsText: string;
  /** Of the forcing's files, so that a resumed job notices a change. */
  readonly forcingHash?: string;
  /** Threads share them. They do not cross to a process, so under MPI rank 0 may read again. */
  readonly readings?: Readings;
  /** The engine that made the state of its start, where this job takes only a part of that. */
  readonly partOf?: string;
  readonly ranks: number;
  /** The memory that all ranks need, and a rough time on one core in seconds. */
  readonly bytes: number;
  readonly work: number;
}

export interface JobPlan extends Plan {
  readonly directory: string;
  /** What the names of the Fortran files start with that a new job replaces. */
  readonly fortranStems?: readonly string[];
}

export interface Progress {
  readonly step: number;
  readonly day: number;
  /** What a study says in place of those. */
  readonly status?: string;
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
  private warningsLogged = 0;

  constructor(
    private readonly plan: JobPlan,
    private readonly run: Run,
    private readonly reporter: Reporter,
    private readonly isRoot: boolean,
  ) {
    this.recorder = new Recorder(run.record(), run);
    if (run.meanSums) this.recorder.restore(run.meanSums);
    this.files = new JobDirectory(plan.directory);
    warn(run, ...plan.warnings);
  }

  async complete(): Promise<Summary> {
    try {
      this.begin();
      return await this.integrate();
    } catch (error) {
      // Every rank knows of a blow-up, so they can end in order.
      if (!(error instanceof BobError && error.status === ExitStatus.blowUp)) throw error;
      return this.summarise("blew up", { message: error.message });
    } finally {
      this.files.close();
      this.run.close?.();
    }
  }

  /** Touches the directory only now that the model stands, so that bad input costs an earlier job nothing. */
  private begin(): void {
    const { directory, settingsText, start, notes, warningsOfLength = [] } = this.plan;
    if (this.isRoot) {
      const saveSettings = (): void => replaceText(join(directory, JOB_FILES.settings), settingsText, true);
      if (start?.resume) {
        this.recorder.open(this.files, true);
        rmSync(join(directory, JOB_FILES.summary), { force: true });
        saveSettings();
        this.files.rewind();
      } else {
        removeJobFiles(directory, this.plan.fortranStems);
        saveSettings();
        this.recorder.open(this.files, false);
      }
      for (const note of [...notes, ...warningsOfLength.map(warningLine)]) this.reporter.log(note);
    }
    this.logNewWarnings();
    if (!start?.resume) this.recorder.record();
  }

  private logNewWarnings(): void {
    const { warnings } = this.run;
    while (this.isRoot && this.warningsLogged < warnings.length)
      this.reporter.log(warningLine(warnings[this.warningsLogged++]));
  }

  private async integrate(): Promise<Summary> {
    const { run, recorder, reporter } = this;
    const { settings } = this.plan;
    const total = totalSteps(settings);
    const restartEvery = stepsIn(settings.output.restart_every, settings.tstd);
    let paused = Number.NEGATIVE_INFINITY;
    while (run.steps < total) {
      if (performance.now() - paused > PAUSE_MS) {
        if (this.isRoot) reporter.progress({ step: run.steps, day: dayOf(run) });
        await yieldToEvents();
        paused = performance.now();
      }
      const stop = run.step(reporter.stopRequested());
      this.logNewWarnings();
      recorder.record();
      if (run.steps === total) break;
      if (stop) return this.summarise("stopped", { state_hash: this.checkpoint() });
      if (run.steps % restartEvery === 0) this.checkpoint();
    }
    recorder.recordEnd();
    run.examine();
    this.logNewWarnings();
    const errors = run.errors?.() ?? {};
    return this.summarise("done", {
      state_hash: this.checkpoint(),
      errors: Object.keys(errors).length > 0 ? errors : undefined,
    });
  }

  /** The records reach the disk before the restart that counts on them, once a power cut would cost real work. */
  private checkpoint(): string {
    const { directory } = this.plan;
    if (this.plan.start?.resume || performance.now() - this.started > CHEAP_TO_REPEAT_MS) this.files.sync();
    if (this.isRoot) this.recorder.save(this.files);
    return saveState(
      this.run.state("restart"),
      join(directory, JOB_FILES.restart),
      this.plan,
      this.isRoot,
      this.recorder.sums,
    );
  }

  private summarise(status: Summary["status"], details: Partial<Summary>): Summary {
    const [{ settings, size, warningsOfLength = [] }, { steps, warnings }] = [this.plan, this.run];
    const { icn, equations } = settings;
    const summary = {
      status,
      version: VERSION,
      icn,
      equations,
      ...size,
      steps,
      day: dayOf(this.run),
      ...details,
      warnings: [...warnings, ...warningsOfLength],
    };
    if (this.isRoot) for (const line of this.run.remarks?.() ?? []) this.reporter.log(line);
    if (this.isRoot) replaceText(join(this.plan.directory, JOB_FILES.summary), `${JSON.stringify(summary, null, 2)}\n`);
    return summary;
  }
}

/** The summary is right on rank 0. */
export async function runJobRank(plan: JobPlan, communicator: Communicator, reporter: Reporter): Promise<Summary> {
  return new Job(plan, await startRun(plan, communicator), reporter, communicator.rank === 0).complete();
}
