import { defineForcing, needsColumns } from "../component.js";
import { type BandContext, ORDER } from "../physics/band-physics.js";
import { isTiled } from "../surface/makeup.js";
import { mixingSchemes } from "./mixing.js";
import { airColumn, declare, surfaceTemperature } from "./shared.js";
import type * as Kernels from "./surface-layer.kernel.js";

/** Without a `roughness` the tiles give it. */
function bind(context: BandContext, roughness?: number): () => void {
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
  const lengths = roughness ? context.sphere.newRows(1)[0].fill(roughness) : outputs.roughness_length;
  return () => kernels.exchangeCoefficients(out, air[lowest], interfaces[lowest + 1].p, surface, lengths, gas);
}

const OUTPUTS = declare("friction_velocity", "buoyancy_scale", "momentum_exchange", "heat_exchange");

export const surfaceLayer = defineForcing({
  settings: ({ positive }) => ({
    roughness: positive.max(1).default(3.21e-5).describe("roughness length of the sea, m"),
  }),
  objections: (_, context) => needsColumns("forcing.surface_layer", context),
  build: (options, { settings }) => ({
    physics: [
      {
        order: ORDER.early,
        outputs: OUTPUTS,
        bind: (context) => bind(context, isTiled(settings) ? undefined : options.roughness),
      },
      ...mixingSchemes(settings),
    ],
  }),
});
