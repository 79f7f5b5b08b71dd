import type { Levels } from "../grid/levels.js";
import type { Planet } from "../grid/planet.js";
import type { Dynamics } from "../timestep/leapfrog.js";
import type { State, TimeLevels, Variable } from "../timestep/state.js";
import type { Channel, Pipeline } from "../transforms/pipeline.js";
import type { SpectralField, Wavenumber } from "../transforms/spectral.js";
import type { Sphere } from "../transforms/sphere.js";
import type { Flow } from "./flow.js";

export interface Physics {
  readonly planet: Planet;
  readonly levels: Levels;
  /** Of the axis of rotation from the grid's pole, toward longitude 180°, in radians. */
  readonly tilt: number;
  /** Of the isothermal atmosphere about which gravity waves are implicit, K. */
  readonly referenceTemperature: number;
  readonly massFixer: boolean;
}

/** What every term of the equations builds on. */
export interface Core extends Physics {
  readonly sphere: Sphere;
  readonly state: State;
  readonly pipeline: Pipeline;
  /** Geopotential of the ground, one column. */
  readonly ground: SpectralField;
  /** Numbers that the initial state fixes for the whole run; state files carry them. */
  readonly constants: Record<string, number[]>;
}

/** A contribution to the step. Terms run in the order they were added, and add to what earlier ones left. */
export type Term = Partial<Pick<Dynamics, "synthesise" | "multiply" | "tendencies" | "adjust">>;

/** The variable that stands for mass or heat. */
export interface MassVariable {
  readonly variable: Variable;
  /** The field that users give and force. */
  readonly field: "h" | "temp";
  /** By level: the variable over that field. */
  readonly scale: readonly number[];
  /** The product that adds to its tendency. */
  source(): Channel;
  /** X and G of dδ/dt = N + L G X, where X may have more columns than the variable. */
  readonly coupled: TimeLevels;
  readonly geopotentialMatrix: readonly number[][];
}

/** Which fields go to the grid, which products come back, and how they update the coefficients. */
export interface EquationSet
  extends Omit<Term, "adjust">,
    Partial<Pick<Dynamics, "prepareSolve" | "solve" | "settle">> {
  readonly flow: Flow;
  readonly mass?: MassVariable;
  /** Where surface pressure moves: ln(p_s/p₀), and the row of p_s while products are formed. */
  readonly surface?: { readonly logPressure: Variable; readonly pressureRow: number };
  /** Where a layer gains or loses fluid: sets `out` to what that does to a tracer's density-weighted rows. */
  tracerSource?(out: number, tracer: number): void;
  /** Has the last word on the explicit tendencies, after all other terms. */
  closeTendencies?(wave: Wavenumber): void;
  /** Makes a fresh initial state obey the set's constraints, and takes its constants. */
  constrain?(wave: Wavenumber): void;
}
