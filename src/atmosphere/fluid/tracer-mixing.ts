// The step diffuses a tracer's content ρq, which over a mountain would pile up q where the layer is thin. With s for
// the terrain's shortfall, this adds the diffusion of (s − s₀) q. What is diffused is then q times the free surface
// (or times a constant, on hybrid levels): it conserves the tracer's mass, and mixes q alone in a fluid at rest.
// The added term is explicit, and stable while |s − s₀| ≤ ρ. The constant s₀ is chosen so at the start; later a clip holds it.

import { sum } from "../../base/arrays.js";
import { globalMaximum } from "../../decomp/collectives.js";
import type { ByDegree } from "../../kernels/language.js";
import { dampingRates } from "../../timestep/diffusion.js";
import type { Band } from "../../transforms/band.js";
import type { Channel } from "../../transforms/channel.js";
import type { Wavenumber } from "../../transforms/spectral-field.js";
import type { Core } from "./core.js";
import type { Term } from "./equation-set.js";
import type { Prognostics, Terrain } from "./prognostics.js";
import type { Tracer } from "./tracer.js";
import type * as Kernels from "./tracer-mixing.kernel.js";

/** The greatest (s − s₀)/ρ at the start, which leaves the layer room to get thinner. */
const FIRST_RATIO = 0.6;

class TracerMixing implements Term {
  private readonly corrections: Channel[];
  private readonly rates: ByDegree;

  constructor(
    private readonly core: Core,
    private readonly terrain: Terrain,
    private readonly tracers: readonly Tracer[],
    rates: readonly number[],
  ) {
    this.corrections = tracers.map(() => core.pipeline.fromGrid());
    this.rates = core.sphere.operators.byDegree((n) => rates[n]);
  }

  settle(): void {
    this.core.constants.mixing_datum ??= this.findDatum();
  }

  forget(): void {
    delete this.core.constants.mixing_datum;
  }

  multiply(_: Band, k: number): void {
    const { sphere, constants } = this.core;
    const [shortfall, density] = [this.terrain.shortfall(k), this.terrain.density(k)];
    const [kernels, datum] = [sphere.arena.kernels<typeof Kernels>(), constants.mixing_datum?.[k] ?? 0];
    for (const [i, { content }] of this.tracers.entries())
      kernels.mixingCorrection(this.corrections[i].rows[k], content.rows[k], shortfall, datum, density);
  }

  tendencies(wave: Wavenumber): void {
    this.tracers.forEach(({ variable }, i) => {
      this.core.sphere.operators.add(wave, variable.next, this.corrections[i], -1, this.rates);
    });
  }

  /** The least shortfall of each level, or more where the layer is thin. */
  private findDatum(): number[] {
    const { sphere, levels, pipeline } = this.core;
    const least = levels.map(() => Number.POSITIVE_INFINITY);
    const needed = levels.map(() => Number.NEGATIVE_INFINITY);
    for (const band of sphere.bands) {
      for (let k = 0; k < levels.count; k++) {
        for (const channel of this.terrain.channels) if (k < channel.count) pipeline.load(band, channel, k);
        this.terrain.load?.();
        const [density, shortfall] = [this.terrain.density(k), this.terrain.shortfall(k)].map(
          ({ row, offset, scale }) => row.map((x) => offset + scale * x),
        );
        shortfall.forEach((s, i) => {
          least[k] = Math.min(least[k], s);
          needed[k] = Math.max(needed[k], s - FIRST_RATIO * density[i]);
        });
      }
    }
    const greatest = (value: number): number => globalMaximum(sphere.communicator, value);
    return levels.map((k) => Math.max(-greatest(-least[k]), greatest(needed[k])));
  }
}

/** The term, if the tracers need one. All ranks must ask together. */
export function tracerMixing(core: Core, equations: Prognostics, tracers: readonly Tracer[]): Term[] {
  const rates = dampingRates(core.diffusion, "scalar", core.sphere);
  const terrain = tracers.length > 0 && sum(rates) > 0 ? equations.density?.terrain() : undefined;
  return terrain ? [new TracerMixing(core, terrain, tracers, rates)] : [];
}
