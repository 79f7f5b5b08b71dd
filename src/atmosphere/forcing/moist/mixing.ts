// The one backward step in which the boundary layer, the surface layer and the slab act together. It mixes u, v, the
// dry static energy and every tracer. Of the tracers, only humidity has a flux from the surface.

import { type BandAction, type BandContext, type BandPhysics, ORDER } from "../physics/band-physics.js";
import type * as Kernels from "./mixing.kernel.js";
import { airColumn, declare, rowsNamed, surfaceTemperature } from "./shared.js";

function bind(context: BandContext): BandAction {
  const { sphere, tracers, rate, step } = context;
  const { outputs, profiles } = rate;
  const kernels = sphere.arena.kernels<typeof Kernels>();
  const { gas, air, interfaces, lowest } = context.shared(airColumn);
  const [none] = sphere.newRows(1);
  const chain = air.map(() => rowsNamed(sphere, "coupling", "first", "second"));
  const [momentum, heat] = [profiles.momentum_conductance, profiles.heat_conductance].map((conductance) =>
    air.map(({ mass }, k) => ({
      mass,
      above: conductance[k - 1] ?? none,
      below: k < lowest ? conductance[k] : none,
      before: chain[k - 1] ?? { coupling: none, first: none, second: none },
      own: chain[k],
    })),
  );
  const passive = Object.keys(tracers)
    .filter((name) => name !== "humidity")
    .map((name) => air.map((_, k) => ({ q: tracers[name][k], dq: rate.tracers[name][k] })));
  const solved = rowsNamed(sphere, "first", "second", "yielding");
  const surface = {
    temp: surfaceTemperature(context),
    ps: interfaces[lowest + 1].p,
    exchange: outputs.heat_exchange,
    response: outputs.slab_response,
    sunlight: outputs.surface_sunlight,
    down: outputs.surface_longwave_down,
    up: outputs.surface_longwave_up,
    sensible: outputs.sensible_heat,
    latent: outputs.latent_heat,
    evaporation: outputs.evaporation,
    warming: rate.surface.surface_temperature,
  };
  return ({ span }) => {
    // Above the highest conductance nothing mixes, and the elimination would change nothing.
    let highest = 0;
    while (highest < lowest && kernels.greatestConductance(momentum[highest].below, heat[highest].below) === 0)
      highest++;
    for (let k = highest; k <= lowest; k++) kernels.eliminateWind(momentum[k], air[k], solved.yielding, span);
    kernels.dragAtSurface(solved, chain[lowest], outputs.momentum_exchange);
    for (let k = lowest; k >= highest; k--) kernels.substituteWind(solved, momentum[k], air[k], k < lowest, span, gas);
    for (let k = highest; k <= lowest; k++) kernels.eliminateHeat(heat[k], air[k], solved.yielding, span, gas);
    kernels.matchLatentHeat(surface, gas);
    kernels.fluxesAtSurface(solved, chain[lowest], air[lowest], surface, tracers.humidity ? 1 : 0, step, gas);
    for (let k = lowest; k >= highest; k--) kernels.substituteHeat(solved, heat[k], air[k], k < lowest, span, gas);
    for (const tracer of passive) {
      for (let k = highest; k <= lowest; k++) kernels.eliminateTracer(heat[k], tracer[k], span);
      for (let k = lowest; k >= highest; k--) kernels.substituteTracer(solved.first, heat[k], tracer[k], span);
    }
  };
}

export const MIXING: BandPhysics = {
  order: ORDER.last,
  outputs: declare(
    "evaporation",
    "sensible_heat",
    "latent_heat",
    "momentum_exchange",
    "heat_exchange",
    "slab_response",
    "surface_sunlight",
    "surface_longwave_down",
    "surface_longwave_up",
  ),
  profiles: declare("momentum_conductance", "heat_conductance"),
  bind,
};
