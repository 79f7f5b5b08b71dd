// The step diffuses a tracer's content ρq, which over a mountain would pile up q where the layer is thin. With s for
// the terrain's shortfall, this adds the diffusion of (s − s₀) q. What is diffused is then q times the free surface
// (or times a constant, on hybrid levels): it conserves the tracer's mass, and mixes q alone in a fluid at rest.
// The added term is explicit, and stable while |s − s₀| ≤ ρ. The choice of s₀ ensures that at first, and a clip later.

import { sum } from "../../base/arrays.js";
import { globalMaximum } from "../../decomp/collectives.js";
import { dampingRates } from "../../timestep/diffusion.js";
import type { Core } from "./core.js";
import type { Term } from "./equation-set.js";
import type { Density, Terrain } from "./prognostics.js";
import type { Tracer } from "./tracer.js";
import type * as Kernels from "./tracer-mixing.kernel.js";

/** The greatest (s − s₀)/ρ at the start, which leaves the layer room to get thinner. */
const FIRST_RATIO = 0.6;

/** s₀: the least shortfall of each level, or more where the layer is thin. */
function findDatum({ sphere, levels, pipeline }: Core, terrain: Terrain): number[] {
  const least = levels.map(() => Number.POSITIVE_INFINITY);
  const needed = levels.map(() => Number.NEGATIVE_INFINITY);
  for (const band of sphere.bands) {
    for (let k = 0; k < levels.count; k++) {
      for (const channel of terrain.channels) if (k < channel.count) pipeline.load(band, channel, k);
      terrain.load?.();
      const [density, shortfall] = [terrain.density(k), terrain.shortfall(k)].map(({ row, offset, scale }) =>
        row.map((x) => offset + scale * x),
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

/** The term, if the tracers need one. All ranks must ask together. */
export function tracerMixing(core: Core, density: Density | undefined, tracers: readonly Tracer[]): Term[] {
  const { sphere, constants, pipeline } = core;
  const rates = dampingRates(core.diffusion, "scalar", sphere);
  const terrain = tracers.length > 0 && sum(rates) > 0 ? density?.terrain() : undefined;
  if (!terrain) return [];
  const kernels = sphere.arena.kernels<typeof Kernels>();
  const corrections = tracers.map(() => pipeline.fromGrid());
  const byDegree = sphere.operators.byDegree((n) => rates[n]);
  const term: Term = {
    settle: () => (constants.mixing_datum ??= findDatum(core, terrain)),
    forget: () => delete constants.mixing_datum,
    multiply(_, k) {
      const [shortfall, datum, rho] = [terrain.shortfall(k), constants.mixing_datum?.[k] ?? 0, terrain.density(k)];
      for (const [i, { content }] of tracers.entries())
        kernels.mixingCorrection(corrections[i].rows[k], content.rows[k], shortfall, datum, rho);
    },
    tendencies(wave) {
      for (let i = 0; i < tracers.length; i++)
        sphere.operators.add(wave, tracers[i].variable.next, corrections[i], -1, byDegree);
    },
  };
  return [term];
}
