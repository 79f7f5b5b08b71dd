// The model as a program uses it.

import { timeOf } from "../base/clock.js";
import { badInput, suggest } from "../base/errors.js";
import { objectEntries, readSettings } from "../config/sources.js";
import type { LinearModel } from "../engine/run.js";
import type { SettingsInput } from "../engines.js";
import type { Summary } from "../job/job-files.js";
import { superviseJob } from "../launch/supervise.js";
import { planOnThisThread, runOnThisThread } from "../launch/this-thread.js";
import { onThreads } from "../launch/threads.js";
import { type Entries, mergeEntries } from "../settings/entries.js";
import { alsoCalled } from "../settings/traits.js";
import type { Coordinates } from "./transform.js";

/** An ocean has no `weights` or `pressures`, and on a plane it has `x` and `y` for longitudes and latitudes. */
export interface Model extends Coordinates {
  /** The centres of a plane's cells, m. */
  readonly x?: readonly number[];
  readonly y?: readonly number[];
  /** The centres of the ocean's cells in a coupled model. */
  readonly seaLongitudes?: readonly number[];
  readonly seaLatitudes?: readonly number[];
  /** Of the full levels at the usual surface pressure, top first, Pa. */
  readonly pressures: readonly number[];
  /** Δt, s */
  readonly timeStep: number;
  /** s */
  readonly time: number;
  /** Input that has no effect, and doubts about the result so far. */
  readonly warnings: readonly string[];
  /** Takes that many steps. If the integration blows up, this or the next `field` throws a BobError with status 3. */
  step(count?: number): void;
  /** A copy of any variable of the history, [level][latitude][longitude], in SI units. Land is NaN. */
  field(name: string): Float64Array;
  /** Replaces prognostic fields, given as `field` gives them, and starts the time scheme afresh from there. */
  set(fields: Readonly<Record<string, ArrayLike<number>>>): void;
  /**
   * The tangent-linear model: what a disturbance of the prognostic fields becomes in that many steps. The result has
   * the prognostic fields, or the variables in `names`. The model stays as it is.
   */
  tangent(
    fields: Readonly<Record<string, ArrayLike<number>>>,
    steps: number,
    names?: readonly string[],
  ): Record<string, Float64Array>;
  /** Its adjoint: the gradient of Σ weights × fields after that many steps, for each value of the prognostic fields now. */
  adjoint(weights: Readonly<Record<string, ArrayLike<number>>>, steps: number): Record<string, Float64Array>;
}

export interface JobOptions {
  /** An experiment file, which the settings override. */
  readonly file?: string;
  /** The directory of a job to continue. */
  readonly resume?: string;
  /** Replace an existing job. */
  readonly force?: boolean;
  /** Stops the job at the next step, with a restart. */
  readonly signal?: AbortSignal;
}

export interface JobResult {
  readonly directory: string;
  readonly summary: Summary;
}

function checkOptions(options: JobOptions, known: readonly (keyof JobOptions)[]): void {
  for (const [name, value] of Object.entries(options)) {
    if (!known.includes(name as keyof JobOptions))
      badInput(
        `unknown option ${name}. ${suggest(name, known, { resume: alsoCalled("continue restart"), force: alsoCalled("overwrite clobber replace") })}`,
      );
    if (/^(file|resume)$/.test(name) && value !== undefined && typeof value !== "string")
      badInput(`the option ${name} must be a path.`);
  }
}

function checkFields(method: string, fields: object): void {
  if (typeof fields !== "object" || fields === null || ArrayBuffer.isView(fields) || Array.isArray(fields))
    badInput(`${method} takes the fields by name, as ${method}({ u, v }${method === "set" ? "" : ", steps"}).`);
}

function checkSteps(method: string, count: number): void {
  if (!Number.isInteger(count) || count < 0) badInput(`${method} takes a whole number of steps, not ${count}.`);
}

function entriesOf(settings: SettingsInput, file: string | undefined): Entries {
  if (typeof settings !== "object" || settings === null)
    badInput('the settings must be an object, as { icn: "bti" }. An experiment file goes in the options: { file }.');
  return mergeEntries(file === undefined ? new Map() : readSettings(file), objectEntries(settings));
}

/** A model on this thread, which reads no ics/ and writes no file. Its steps give the bits of the bob command. */
export async function createModel(settings: SettingsInput, options: Pick<JobOptions, "file"> = {}): Promise<Model> {
  checkOptions(options, ["file"]);
  const plan = await planOnThisThread(entriesOf(settings, options.file));
  const run = await runOnThisThread(plan);
  const derivatives = await run.derivatives?.();
  const differentiating = (method: string, fields: object, steps: number): LinearModel => {
    checkFields(method, fields);
    checkSteps(method, steps);
    return (
      derivatives ?? badInput(`${method}: derivatives cover only the dry atmosphere, in a model that is no response.`)
    );
  };
  let examined = true;
  return {
    ...(run.coordinates as Pick<Model, keyof Coordinates | "pressures">),
    timeStep: run.stepLength,
    warnings: run.warnings,
    get time() {
      return timeOf(run);
    },
    step(count = 1) {
      checkSteps("step", count);
      // After a blow-up the fields stay open to a post-mortem.
      examined = true;
      for (let i = 0; i < count; i++) run.step();
      examined = false;
    },
    set(fields) {
      checkFields("set", fields);
      run.set({ ...fields });
      examined = false;
    },
    tangent(fields, steps, names) {
      if (names !== undefined && !Array.isArray(names)) badInput("tangent takes a list of names after the steps.");
      return differentiating("tangent", fields, steps).tangent({ ...fields }, steps, names);
    },
    adjoint: (weights, steps) => differentiating("adjoint", weights, steps).adjoint({ ...weights }, steps),
    field(name) {
      if (!examined) {
        examined = true;
        run.examine();
      }
      return run.field(name);
    },
  };
}

/** Runs a job as the bob command does, without its messages. */
export async function runJob(settings: SettingsInput, options: JobOptions = {}): Promise<JobResult> {
  checkOptions(options, ["file", "resume", "force", "signal"]);
  const { file, resume, force, signal } = options;
  return superviseJob({ given: entriesOf(settings, file), resume, force }, { launch: onThreads, signal });
}
