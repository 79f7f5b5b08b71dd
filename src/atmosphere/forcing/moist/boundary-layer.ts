import { defineForcing, isEnabled, needsColumns } from "../component.js";
import { type BandAction, type BandContext, ORDER } from "../physics/band-physics.js";
import type * as Kernels from "./boundary-layer.kernel.js";
import { mixingSchemes } from "./mixing.js";
import { airColumn, declare, rowsNamed } from "./shared.js";

function bind(context: BandContext, critical: number, surfaceShare: number): BandAction {
  const { sphere } = context;
  const { outputs, profiles } = context.rate;
  const kernels = sphere.arena.kernels<typeof Kernels>();
  const { gas, air, interfaces, lowest } = context.shared(airColumn);
  const search = { height: outputs.boundary_layer_height, ...rowsNamed(sphere, "isOpen", "richardson", "energy") };
  const scales = { height: search.height, velocity: outputs.friction_velocity, buoyancy: outputs.buoyancy_scale };
  const conductances = air.map((_, k) => ({
    momentum: profiles.momentum_conductance[k],
    heat: profiles.heat_conductance[k],
  }));
  return ({ span }) => {
    kernels.startSearch(search, air[lowest], span, gas);
    let highest = lowest;
    for (let isOpen = 1; isOpen > 0 && highest > 0; highest--)
      isOpen = kernels.searchForTop(search, air[highest - 1], air[highest].z, critical, span, gas);
    for (let k = highest; k < lowest; k++)
      kernels.addConductances(conductances[k], interfaces[k + 1], air[k], air[k + 1], scales, surfaceShare, gas);
  };
}

const DECLARED = {
  outputs: declare("boundary_layer_height", "friction_velocity", "buoyancy_scale"),
  profiles: declare("momentum_conductance", "heat_conductance"),
};

export const boundaryLayer = defineForcing({
  settings: ({ positive, fraction }) => ({
    richardson: positive.default(1).describe("the bulk Richardson number at its top"),
    surface_share: fraction.default(0.1).describe("the share of its height that is surface layer"),
  }),
  objections: (_, context) => needsColumns("forcing.boundary_layer", context),
  idle: (_, { settings }) => [
    {
      subject: "forcing.boundary_layer",
      reason:
        !isEnabled(settings, "surface_layer") &&
        !settings.module &&
        "nothing gives it a friction velocity. Turn on forcing.surface_layer, or turn off both.",
    },
  ],
  build: (options, { settings }) => ({
    physics: [
      { order: ORDER.late, ...DECLARED, bind: (context) => bind(context, options.richardson, options.surface_share) },
      ...mixingSchemes(settings),
    ],
  }),
});
