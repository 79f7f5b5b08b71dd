// One rank's part of a model that steps. All ranks call its methods together.

import type { Clock } from "../base/clock.js";
import type { Slice, Snapshot } from "../io/state.js";
import type { Air, Sea } from "./boundary.js";
import type { ErrorNorms } from "./error-norms.js";
import type { Medium } from "./medium.js";
import type { Output } from "./output.js";

export interface Recording {
  readonly outputs: readonly Output[];
  /** Calls `capture` on each part of this rank's grid in turn, so that no whole field need exist. */
  pass?(capture: () => void): void;
}

/** By name, as `field` gives them. */
export type FieldValues = Readonly<Record<string, ArrayLike<number>>>;

/** Of `set`, so many steps and `field`. They leave the model as it was. */
export interface LinearModel {
  tangent(disturbance: FieldValues, steps: number, names?: readonly string[]): Record<string, Float64Array>;
  adjoint(weights: FieldValues, steps: number): Record<string, Float64Array>;
}

export interface Run extends Clock {
  /** Restarts carry them, so that a resumed job ends with all of them. */
  readonly warnings: string[];
  /** The sums behind a resumed job's time means, on rank 0. */
  readonly meanSums?: Float64Array;
  /** The axes and weights that the library's model has. */
  readonly coordinates: Readonly<Record<string, readonly number[]>>;
  /** If its host couples it. */
  readonly air?: Air;
  readonly sea?: Sea;
  /** Takes a step, or throws on every rank if it blew up. Returns whether any rank wishes to stop. */
  step(wishToStop?: boolean): boolean;
  /** A step judges the state that it starts from. This judges the current one. */
  examine(): void;
  /** The job's outputs, before any file is opened. */
  record(): Recording;
  /** Each slice is right on rank 0, and lasts until the next. */
  state(kind: "initial" | "restart"): Snapshot<Iterable<Slice>>;
  /** For a model on one rank: a copy of a variable of the history, and the replacement of prognostic ones. */
  field(name: string): Float64Array;
  set(fields: FieldValues): void;
  derivatives?(): Promise<LinearModel>;
  /** With `keepsLevel` nothing moves up or down in it. */
  medium?(keepsLevel: boolean): Medium;
  /** By variable, where there is an exact solution. */
  errors?(): Record<string, ErrorNorms>;
  /** Lines for the end of the log. */
  remarks?(): string[];
  /** From now on, tells of each phase of a step as it ends. Returns their names. */
  watchPhases?(onPhase: (phase: string) => void): readonly string[];
  /** Writes the Fortran program's .ini file. Returns lines for the log. */
  saveFortran?(path: string): Promise<string[]>;
  close?(): void;
}

export function warn({ warnings }: Pick<Run, "warnings">, ...more: readonly string[]): void {
  for (const warning of more) if (!warnings.includes(warning)) warnings.push(warning);
}
