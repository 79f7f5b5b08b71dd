// The exchange coefficients of the surface, by Monin-Obukhov similarity with no gusts (Frierson, Held and Zurita-Gotor 2006).

import type { Kinds } from "../../../settings/kinds.js";
import type { ValuesOf } from "../../../settings/traits.js";
import { defineForcing } from "../component.js";
import { type BandContext, ORDER } from "../physics/band-physics.js";
import { MIXING } from "./mixing.js";
import { declare, gasOf, geometry, needsColumns, surfaceTemperature } from "./shared.js";
import type * as Kernels from "./surface-layer.kernel.js";

const settings = ({ positive }: Kinds) => ({
  roughness: positive.max(1).default(3.21e-5).describe("roughness length, m"),
});

function bind({ roughness }: ValuesOf<typeof settings>, context: BandContext): () => void {
  const {
    sphere,
    state,
    rate: { outputs },
  } = context;
  const [kernels, gas, { layers, interfaces }] = [
    sphere.arena.kernels<typeof Kernels>(),
    gasOf(context),
    context.shared(geometry),
  ];
  const k = layers.length - 1;
  const air = { ...layers[k], u: state.u[k], v: state.v[k], temp: state.temp[k] };
  const out = {
    velocity: outputs.friction_velocity,
    buoyancy: outputs.buoyancy_scale,
    momentum: outputs.momentum_exchange,
    heat: outputs.heat_exchange,
  };
  const surface = surfaceTemperature(context);
  return () => kernels.exchangeCoefficients(out, air, interfaces[k + 1].p, surface, roughness, gas);
}

const OUTPUTS = declare("friction_velocity", "buoyancy_scale", "momentum_exchange", "heat_exchange");

export const surfaceLayer = defineForcing({
  settings,
  objections: (_, context) => needsColumns("surface_layer", context),
  build: (options) => ({
    physics: [{ order: ORDER.early, outputs: OUTPUTS, bind: (context) => bind(options, context) }, MIXING],
  }),
});
