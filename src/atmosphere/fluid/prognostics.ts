// The prognostic variables of an equation set, as tracers, forcings and diagnostics see them.

import type { Row } from "../../kernels/language.js";
import type { TimeLevels, Variable } from "../../timestep/state.js";
import type { Channel } from "../../transforms/channel.js";
import type { SpectralField, Wavenumber } from "../../transforms/spectral-field.js";
import type { Flow } from "./flow.js";
import type { Affine } from "./tracer-mixing.kernel.js";

/** A quantity that must stay above zero, as a rising function of a channel of the step. */
export interface Positive {
  readonly name: string;
  readonly units: string;
  /** What to try if it reaches zero though the step is short enough. */
  readonly cure: string;
  readonly channel: Channel;
  value(x: number, level: number): number;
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
  /** By level: the variable divided by the field. */
  readonly scale: readonly number[];
  /** The depth or the temperature. */
  readonly positive?: Positive;
  /** None where the field follows from the wind. */
  readonly pressureForce?: PressureForce;
  /** Whether each level's height stands on the next one's, and only the last on the ground. */
  readonly isStacked?: boolean;
  /** By level, for layers that have their own: the weight of h²/2 in the energy, m/s². */
  readonly gravities?: readonly number[];
  /** The product that adds to its tendency. */
  source(): Channel;
  /** Keeps the mass in place when the ground's geopotential changes by that much. */
  followGround?(wave: Wavenumber, change: SpectralField): void;
}

/** X and G of dδ/dt = N − ∇²(G X), where X may have more slices than the mass variable. */
export interface PressureForce {
  readonly coupled: TimeLevels;
  readonly geopotentialMatrix: readonly number[][];
  /** The depth or temperature about which gravity waves are implicit. A stack of layers has no single one. */
  reference(): number | undefined;
}

/** A surface pressure that moves. */
export interface MovingSurface {
  /** ln(p_s/p₀) */
  readonly logPressure: Variable;
  /** p_s while products are formed, Pa. */
  readonly pressureRow: Row;
  readonly positive: Positive;
  toPressure(out: Row, logPressure: Row): void;
}

/** What tracer-mixing.ts needs of a layer over mountains, on the level in hand. */
export interface Terrain {
  /** The channels that `load` needs on the grid. */
  readonly channels: readonly Channel[];
  /** Prepares the rows outside a step. */
  load?(): void;
  density(level: number): Affine;
  /** The field that the equations diffuse, or a constant if they diffuse none, less ρ. */
  shortfall(level: number): Affine;
}

/** Sets `out` to the rate of a tracer's content ρq that goes with a source of mass on that level. */
export type ContentSource = (out: Row, content: Channel, level: number) => void;

/** The layer's mass ρ, by which tracers are weighted. */
export interface Density {
  /** In the level itself, and in the layer that lies on it. */
  readonly sources?: { readonly own: ContentSource; readonly above?: ContentSource };
  /** From the mass field, the ground's height and p_s, in SI units. */
  compute(out: Row, level: number, air: Record<"mass" | "ground" | "ps", () => readonly Row[]>): void;
  /** Declares its channels, so it is asked once, on all ranks together. None if ρ is itself the diffused field. */
  terrain(): Terrain | undefined;
}

export interface Prognostics {
  readonly flow: Flow;
  /** By level: what turns ρ into mass for a square metre. */
  readonly massWeights: readonly number[];
  readonly mass?: MassVariable;
  readonly surface?: MovingSurface;
  /** None where ρ is 1. */
  readonly density?: Density;
}
