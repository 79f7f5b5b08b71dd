import { sum } from "../../base/arrays.js";
import type { ByDegree } from "../../kernels/language.js";
import type { StepTimes } from "../../timestep/leapfrog.js";
import type { Band } from "../../transforms/band.js";
import type { Channel } from "../../transforms/channel.js";
import type { SpectralField, Wavenumber } from "../../transforms/spectral-field.js";
import { smoothedAway } from "../fluid/core.js";
import type { Beginning, Term } from "../fluid/equation-set.js";
import type { Field, Forcing } from "../fluid/experiment.js";
import type { Fluid } from "../fluid/fluid.js";
import { Cursor } from "../fluid/points.js";
import { analyseField } from "../fluid/sampler.js";

/** The height by which the forcings move the ground, if any does. */
export function liftOf(forcings: readonly Forcing[]): Field | undefined {
  const lifts = forcings.flatMap(({ orography }) => orography ?? []);
  return lifts.length > 1 ? (point) => sum(lifts.map((lift) => lift(point))) : lifts[0];
}

/** Between two steps the ground moves to where it is at the new time, and the fluid rides on it. */
export class MovingGround implements Term {
  /** The moving part of the ground's geopotential. */
  private readonly lifted: SpectralField;
  private readonly next: Channel;
  private readonly roughness: ByDegree;
  private readonly cursor: Cursor;

  constructor(
    private readonly fluid: Fluid,
    private readonly lift: Field,
    smoothing: number,
  ) {
    const { core } = fluid;
    this.lifted = core.sphere.newField(1);
    this.next = core.pipeline.fromGrid("surface");
    this.roughness = smoothedAway(core, smoothing);
    this.cursor = new Cursor(core.sphere.grid, core.levels);
    core.kept.lifted_ground = this.lifted;
    core.groundMoves = true;
  }

  /** An initial state already stands on the moved ground. A stored one from fixed ground is lifted in its first step. */
  start({ restored }: Beginning): void {
    const { core } = this.fluid;
    if (restored) return;
    analyseField(core, "orography", this.lifted, (point) => core.planet.gravity * this.lift(point), "surface");
    for (const wave of core.sphere.wavenumbers) this.smoothed(wave, this.lifted);
  }

  beginBand(band: Band, { end }: StepTimes): void {
    const [row] = this.next.rows;
    this.cursor.time = end;
    for (let i = 0; i < row.length; i++)
      row[i] = this.fluid.core.planet.gravity * this.lift(this.cursor.onGround(band, i));
  }

  adjust(wave: Wavenumber): void {
    const { sphere, ground } = this.fluid.core;
    const change = this.smoothed(wave, this.next);
    sphere.operators.add(wave, change, this.lifted, -1);
    for (const field of [this.lifted, ground]) sphere.operators.add(wave, field, change, 1);
    this.fluid.equations.mass?.followGround?.(wave, change);
  }

  private smoothed(wave: Wavenumber, field: SpectralField): SpectralField {
    this.fluid.core.sphere.operators.add(wave, field, field, -1, this.roughness);
    return field;
  }
}
