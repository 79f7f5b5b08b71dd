import { DAY } from "../../base/clock.js";
import { exp, expm1 } from "../../base/math.js";
import { sourceRegion } from "../experiment/built-in.js";
import { STAGGERS } from "../mesh/geometry.js";
import type { Axis } from "../mesh/operators.kernel.js";
import type { Values } from "../mesh/strip.js";
import type { Core } from "./core.js";
import type * as Kernels from "./tracers.kernel.js";

/** The water that crosses the faces of one axis in a step, m³, with its halo. */
export interface Sweep {
  readonly flux: Values;
  readonly axis: Axis;
}

export class Tracers {
  readonly fields: Record<string, Values>;
  private readonly all: Values[];
  private readonly sources: Record<"tracer" | "kept" | "gained", Values>[];
  private readonly work: Record<"volume" | "perVolume" | "perMoved" | "faces", Values>;
  private readonly kernels: typeof Kernels;

  constructor(
    private readonly core: Core,
    names: readonly string[],
  ) {
    const { strip, settings } = core;
    this.kernels = strip.arena.kernels<typeof Kernels>();
    this.fields = strip.newFields(...names);
    this.all = Object.values(this.fields);
    this.work = strip.newFields("volume", "perVolume", "perMoved", "faces");
    const changing = Object.entries(settings.tracers).filter(
      ([, { source, decay_days, age }]) => source || decay_days || age,
    );
    this.sources = changing.map(([name]) => ({ tracer: this.fields[name], ...this.sourceOf(name) }));
  }

  /** The layers are `anomaly` thicker than at rest. Each step takes the axes in the other order, which cancels the error of the splitting. */
  carry(sweeps: readonly Sweep[], resting: Values, anomaly: Values, endTime: number): void {
    const { kernels, work, all } = this;
    const { strip, metrics, step } = this.core;
    const [own, wide] = strip.blocks;
    let { perVolume, perMoved } = work;
    kernels.fillCells(own, work, resting, anomaly, metrics.area);
    for (const { flux, axis } of Math.round(endTime / step) % 2 ? sweeps : sweeps.toReversed()) {
      strip.exchange(perVolume);
      kernels.moveWater(own, work, perMoved, flux, axis);
      for (const tracer of all) {
        strip.exchange(tracer);
        kernels.valuesAtFaces(wide, work.faces, tracer, flux, perVolume, axis);
        kernels.moveTracer(own, tracer, work.faces, flux, perMoved, axis);
      }
      [perVolume, perMoved] = [perMoved, perVolume];
    }
    for (const { tracer, kept, gained } of this.sources) kernels.growAndDecay(own, tracer, kept, gained);
  }

  /** The exact solution over a step. An age is zero where its region's weight passes 1/e. */
  private sourceOf(name: string): Record<"kept" | "gained", Values> {
    const { strip, settings, step, cursor, resting } = this.core;
    const tracer = settings.tracers[name];
    const { source = 0, decay_days: lifetime, age } = tracer;
    const [days, region] = [step / DAY, sourceRegion(tracer, settings.domain)];
    const [remaining, span] = lifetime ? [exp(-days / lifetime), -lifetime * expm1(-days / lifetime)] : [1, days];
    const { kept, gained } = strip.newFields("kept", "gained");
    strip.each((cell, _, i, j, k) => {
      const weight = region(cursor.at(STAGGERS.centre, i, j, k));
      if (resting[cell] === 0 || (age && weight * Math.E >= 1)) return;
      kept[cell] = remaining;
      gained[cell] = span * (age ? 1 : source * weight);
    });
    return { kept, gained };
  }
}
