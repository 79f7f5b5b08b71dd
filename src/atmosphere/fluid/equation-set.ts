import type { Dynamics, StepTimes } from "../../timestep/leapfrog.js";
import type { Variable } from "../../timestep/state.js";
import type { Band } from "../../transforms/band.js";
import type { Channel } from "../../transforms/channel.js";
import type { Wavenumber } from "../../transforms/spectral-field.js";
import type { VerticalRows } from "./advection.kernel.js";
import type { Field } from "./experiment.js";
import type { Prognostics } from "./prognostics.js";
import type { Recipes } from "./view.js";

export interface Beginning {
  /** The model time, s. */
  readonly time: number;
  /** The steps that the job has taken. */
  readonly steps: number;
  /** The fields that came from a file, if the state did. */
  readonly restored?: readonly string[];
  /** The surface fields that the data of a start give. */
  readonly surface?: Readonly<Record<string, Field>>;
}

/** A contribution to the step. Terms run in the order they were added, and add to what earlier ones left. */
export interface Term
  extends Partial<Pick<Dynamics, "synthesise" | "tendencies" | "adjust" | "settle" | "finishStep">> {
  /** The variables that it offers to the files. */
  readonly fields?: Recipes;
  /** What it stores for each point of the surface. */
  readonly bytesPerPoint?: number;
  /** It is left out of a grid pass before there is an old time level, as while a state is balanced. */
  readonly needsOldLevel?: boolean;
  /** It needs the old level, and is left out of the steps on which the `Hold` repeats its products. */
  readonly isHeld?: boolean;
  /** The product to which it adds, if it is a source and damps nothing. Such terms drive a linear response. */
  readonly sourceOf?: Channel;
  /** Called on all ranks when the first state is whole, to set its kept fields that no file has given. */
  start?(beginning: Beginning): void;
  /** Drops the constants that it took from a state, when these variables have been replaced. */
  forget?(replaced: readonly Variable[]): void;
  /** Closes its files. */
  close?(): void;
  /** Called on all ranks before a grid pass. */
  beginPass?(): void;
  /** As in a grid pass. */
  beginBand?(band: Band, times: StepTimes): void;
  multiply?(band: Band, level: number, times: StepTimes): void;
}

/** Shows `visit` the explicit tendencies of the current state, a wavenumber at a time. */
export type Inspection = (visit: (wave: Wavenumber) => void) => void;

/** A rigid lid or a balance, which ties some variables to the others. It acts after all terms. */
export interface Constraint {
  /** Removes from the explicit tendencies what it forbids. */
  project?(wave: Wavenumber): void;
  /** Holds again on the new level, after its levels have been damped unequally. */
  afterDamping?(wave: Wavenumber): void;
  /** Holds again on both time levels, after something else has changed the vorticity or the ground. */
  restore?(wave: Wavenumber): void;
  /** Sets the current level of the variables that follow from the others, on all ranks together. */
  diagnose?(inspect: Inspection, time: number, isFirst: boolean): void;
}

/** T_v = T (1 + lightness × q) */
export interface Vapour {
  readonly tracer: { readonly name: string; readonly content: Channel; readonly background: number };
  readonly lightness: number;
}

/** Which fields go to the grid, which products come back, and how they update the coefficients. */
export interface EquationSet
  extends Prognostics,
    Pick<Term, "synthesise" | "beginBand" | "multiply" | "tendencies" | "settle" | "forget">,
    Partial<Pick<Dynamics, "prepareSolve" | "solve">> {
  /** Beyond those of the flow. With a `density` they include a recipe of that name. */
  readonly fields: Recipes;
  /** By level, for the one in hand: the downward mass flux at its half levels, Pa/s. */
  readonly verticalFlux?: readonly VerticalRows[];
  readonly constraint?: Constraint;
  /** From now on the density is that of the virtual temperature. */
  carryVapour?(vapour: Vapour): void;
  /** Sets the variables and constants that follow from newly given fields. */
  completeInitial?(wave: Wavenumber): void;
  /** Called on all ranks once they have a state, fresh or stored. */
  begin?(): void;
  /** A line for the log, asked of a model on one rank. */
  describe?(): string | undefined;
  /** Replaces the wind and the mass field by balanced ones. Returns the constant that it had to add to the field. */
  invertPv?(pv: Field): number;
}
