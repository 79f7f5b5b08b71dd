import { expm1 } from "../../base/math.js";
import { globalMaximum } from "../../decomp/collectives.js";
import type { Tape } from "../../derivatives/tape.js";
import type { Levels } from "../../grid/levels.js";
import type { Planet } from "../../grid/planet.js";
import type { ByDegree } from "../../kernels/language.js";
import type { Diffusion } from "../../timestep/diffusion.js";
import type { State } from "../../timestep/state.js";
import type { GridField } from "../../transforms/grid-field.js";
import type { Pipeline } from "../../transforms/pipeline.js";
import type { SpectralField } from "../../transforms/spectral-field.js";
import type { Sphere } from "../../transforms/sphere.js";

export interface Configuration {
  readonly planet: Planet;
  readonly levels: Levels;
  /** Of the axis of rotation from the grid's pole, toward longitude 180°, in radians. */
  readonly tilt: number;
  /** Δt, s */
  readonly step: number;
  /** The steps from one call of physics to the next. */
  readonly heldSteps: number;
  /** The CFL number beyond which a degree is damped, if any. */
  readonly cflLimit?: number;
  /** Whether the state stays as it starts, as the basic state of a linear response does. */
  readonly holdsState?: boolean;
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
  /** Fields of one time level that state files also carry. Terms add them before there is a state. */
  readonly kept: Record<string, SpectralField>;
  readonly keptOnGrid: Record<string, GridField>;
  groundMoves: boolean;
  /** Whether a derivative for the ground is wanted, so that no field may take it to be flat. */
  groundIsVaried?: boolean;
  /** While derivatives are taken. */
  tape?: Tape;
}

/** All ranks must ask together. */
export function isFlat({ sphere, ground, groundMoves, groundIsVaried }: Core): boolean {
  return (
    !groundMoves &&
    !groundIsVaried &&
    globalMaximum(sphere.communicator, ground.table.values.some((value) => value !== 0) ? 1 : 0) === 0
  );
}

/** By degree: the share of the ground that orography.smoothing takes away. */
export function smoothedAway({ sphere }: Core, smoothing: number): ByDegree {
  const top = sphere.grid.truncation * (sphere.grid.truncation + 1);
  return sphere.operators.byDegree((n) => -expm1(-smoothing * ((n * (n + 1)) / top) ** 2));
}
