import type { Levels } from "../../grid/levels.js";
import type { Planet } from "../../grid/planet.js";
import type { Row } from "../../kernels/language.js";
import type { Diffusion } from "../../timestep/diffusion.js";
import type { Dynamics, StepTimes } from "../../timestep/leapfrog.js";
import type { State, TimeLevels, Variable } from "../../timestep/state.js";
import type { Band } from "../../transforms/band.js";
import type { Channel } from "../../transforms/channel.js";
import type { GridField } from "../../transforms/grid-field.js";
import type { Pipeline } from "../../transforms/pipeline.js";
import type { SpectralField, Wavenumber } from "../../transforms/spectral-field.js";
import type { Sphere } from "../../transforms/sphere.js";
import type { VerticalRows } from "./advection.kernel.js";
import type { Field } from "./experiment.js";
import type { Flow } from "./flow.js";
import type { Affine } from "./tracer.kernel.js";
import type { Recipes, Rows } from "./view.js";
import type { Positive } from "./vitals.js";

export interface Configuration {
  readonly planet: Planet;
  readonly levels: Levels;
  /** Of the axis of rotation from the grid's pole, toward longitude 180°, in radians. */
  readonly tilt: number;
  /** Δt, s */
  readonly step: number;
  readonly diffusion: readonly Diffusion[];
}

/** What every term of the equations builds on. */
export interface Core extends Configuration {
  readonly sphere: Sphere;
  readonly state: State;
  readonly pipeline: Pipeline;
  /** Geopotential of the ground, one slice. */
  readonly ground: SpectralField;
  /** Numbers that the initial state fixes for the whole run; state files carry them. */
  readonly constants: Record<string, number[]>;
  /** What else they carry, by name: fields of one time level, which terms add before there is a state. */
  readonly kept: Record<string, SpectralField>;
  readonly keptOnGrid: Record<string, GridField>;
  groundMoves: boolean;
}

export interface Beginning {
  /** The model time, s. */
  readonly time: number;
  /** Those that the job has taken. */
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
  /** Called on all ranks when the first state is whole, to set what the term keeps and no file has given. */
  start?(beginning: Beginning): void;
  /** Drops the constants that it took from a state, when these variables have been replaced. */
  forget?(replaced: readonly Variable[]): void;
  /** Lets go of its files. */
  close?(): void;
  /** Called on all ranks before a grid pass. */
  beginPass?(): void;
  /** As in a grid pass. */
  beginBand?(band: Band, times: StepTimes): void;
  multiply?(band: Band, level: number, times: StepTimes): void;
}

/** The field that stands for mass or heat, as users give and force it. */
export interface MassField {
  readonly name: "h" | "temp";
  /** What must stay positive. It also names the settings case.NOUN and reference_NOUN. */
  readonly noun: "depth" | "temperature";
  readonly units: string;
  /** The recipe that gives the noun. */
  readonly positive: string;
  /** Whether it is a height, from which the ground's is taken to give the noun. */
  readonly standsOnGround: boolean;
  /** What a data file would call it, for a message. */
  readonly inFiles: string;
  /** The most that it may exceed the reference of the semi-implicit step, as a ratio. */
  readonly safeRatio: number;
}

/** The prognostic variable behind that field. */
export interface MassVariable {
  readonly variable: Variable;
  readonly field: MassField;
  /** By level: the variable over that field. */
  readonly scale: readonly number[];
  /** The product that adds to its tendency. */
  source(): Channel;
  /** None where the field follows from the wind. */
  readonly pressureForce?: PressureForce;
  /** Whether each level's height stands on the next one's, and only the last on the ground. */
  readonly isStacked?: boolean;
}

/** X and G of dδ/dt = N + L G X, where X may have more slices than the mass variable. */
export interface PressureForce {
  readonly coupled: TimeLevels;
  readonly geopotentialMatrix: readonly number[][];
}

/** Shows `visit` the explicit tendencies of the current state, a wavenumber at a time. */
export type Inspection = (visit: (wave: Wavenumber) => void) => void;

/** A layer whose mass ρ is shaped by the ground, on the level in hand. */
export interface Terrain {
  /** The channels that `load` needs on the grid. */
  readonly channels: readonly Channel[];
  /** Prepares the rows outside a step. */
  load?(): void;
  density(level: number): Affine;
  /** What ρ lacks of the field that the equations diffuse, or of a constant if they diffuse none. */
  shortfall(level: number): Affine;
}

/** A surface pressure that moves. */
export interface MovingSurface {
  /** ln(p_s/p₀) */
  readonly logPressure: Variable;
  /** p_s while products are formed, Pa. */
  readonly pressureRow: Row;
  toPressure(out: Row, logPressure: Row): void;
}

/** Which fields go to the grid, which products come back, and how they update the coefficients. */
export interface EquationSet extends Omit<Term, "adjust">, Partial<Pick<Dynamics, "prepareSolve" | "solve">> {
  readonly flow: Flow;
  /** Beyond those of the flow. They include `density`: the ρ by which tracers are weighted. */
  readonly fields: Recipes;
  /** By level: what turns that density into mass for a square metre. */
  readonly massWeights: readonly number[];
  /** By level, for layers that have their own: the weight of h²/2 in the energy, m/s². */
  readonly gravities?: readonly number[];
  readonly mass?: MassVariable;
  /** The depth or the temperature first. */
  readonly positives?: readonly Positive[];
  readonly surface?: MovingSurface;
  /** By level, for the one in hand: the downward mass flux at its half levels, Pa/s. */
  readonly verticalFlux?: readonly VerticalRows[];
  /** Where ρ is not 1: sets `out` to it on a level, from the mass field, the ground's height and p_s in SI units. */
  densityOf?(out: Row, level: number, air: Record<"mass" | "ground" | "ps", Rows>): void;
  /** Keeps the mass in place when the ground's geopotential changes by that much. */
  followGround?(wave: Wavenumber, change: SpectralField): void;
  /** Where a layer gains or loses fluid: sets `out` to what that does to a tracer's content. */
  tracerSource?(out: Row, content: Channel, level: number): void;
  /** The same for the layer above, whose floor that level's height is. */
  tracerSourceAbove?(out: Row, content: Channel, level: number): void;
  /** The depth or temperature about which gravity waves are implicit. */
  readonly implicitReference?: number;
  /** Called on all ranks once they have a state, fresh or stored. */
  begin?(): void;
  /** A line for the log, asked of a model on one rank. */
  describe?(): string | undefined;
  /** Declares its channels, so it is asked once, on all ranks together. None if ρ is diffused as it is. */
  terrain?(): Terrain | undefined;
  /** Has the last word on the explicit tendencies, after all other terms. */
  closeTendencies?(wave: Wavenumber): void;
  /** Makes a fresh initial state obey the set's constraints, and takes its constants. */
  constrain?(wave: Wavenumber): void;
  /** Restores them on both time levels, after something else has changed the vorticity or the ground. */
  reconcile?(wave: Wavenumber): void;
  /** Sets the current level of the variables that follow from the others, on all ranks together. */
  diagnose?(inspect: Inspection, time: number, isFirst: boolean): void;
  /** Replaces the wind and the mass field by balanced ones. Returns the constant that it had to add to the field. */
  invertPv?(pv: Field): number;
}
