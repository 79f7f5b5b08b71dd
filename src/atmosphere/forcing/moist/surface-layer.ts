import { defineForcing, needsColumns } from "../component.js";
import { type BandContext, ORDER } from "../physics/band-physics.js";
import { MIXING } from "./mixing.js";
import { airColumn, declare, surfaceTemperature } from "./shared.js";
import type * as Kernels from "./surface-layer.kernel.js";

function bind(context: BandContext, roughness: number): () => void {
  const { outputs } = context.rate;
  const kernels = context.sphere.arena.kernels<typeof Kernels>();
  const { gas, air, interfaces, lowest } = context.shared(airColumn);
  const out = {
    velocity: outputs.friction_velocity,
    buoyancy: outputs.buoyancy_scale,
    momentum: outputs.momentum_exchange,
    heat: outputs.heat_exchange,
  };
  const surface = surfaceTemperature(context);
  return () => kernels.exchangeCoefficients(out, air[lowest], interfaces[lowest + 1].p, surface, roughness, gas);
}

const OUTPUTS = declare("friction_velocity", "buoyancy_scale", "momentum_exchange", "heat_exchange");

export const surfaceLayer = defineForcing({
  settings: ({ positive }) => ({
    roughness: positive.max(1).default(3.21e-5).describe("roughness length, m"),
  }),
  objections: (_, context) => needsColumns("forcing.surface_layer", context),
  build: (options) => ({
    physics: [{ order: ORDER.early, outputs: OUTPUTS, bind: (context) => bind(context, options.roughness) }, MIXING],
  }),
});
