// The diffusivity of the boundary layer (Frierson, Held and Zurita-Gotor 2006): that of the surface layer near the
// ground, falling to zero at the height where the bulk Richardson number passes a critical one. mixing.ts applies it.

import type { Kinds } from "../../../settings/kinds.js";
import type { ValuesOf } from "../../../settings/traits.js";
import { defineForcing, isEnabled } from "../component.js";
import { type BandContext, type BandPhysics, ORDER } from "../physics/band-physics.js";
import type * as Kernels from "./boundary-layer.kernel.js";
import { MIXING } from "./mixing.js";
import { declare, gasOf, geometry, needsColumns, rowsNamed, windLevels } from "./shared.js";

const settings = ({ positive, fraction }: Kinds) => ({
  richardson: positive.default(1).describe("the bulk Richardson number at its top"),
  surface_share: fraction.default(0.1).describe("the share of its height that is surface layer"),
});

function bind(options: ValuesOf<typeof settings>, context: BandContext): ReturnType<BandPhysics["bind"]> {
  const {
    sphere,
    state,
    rate: { outputs, profiles },
  } = context;
  const [kernels, gas, { layers, interfaces }] = [
    sphere.arena.kernels<typeof Kernels>(),
    gasOf(context),
    context.shared(geometry),
  ];
  const lowest = layers.length - 1;
  const air = windLevels(context).map((wind, k) => ({ ...wind, z: layers[k].z, temp: state.temp[k] }));
  const search = { height: outputs.boundary_layer_height, ...rowsNamed(sphere, "isOpen", "richardson", "energy") };
  const scales = { height: search.height, velocity: outputs.friction_velocity, buoyancy: outputs.buoyancy_scale };
  const conductances = layers.map((_, k) => ({
    momentum: profiles.momentum_conductance[k],
    heat: profiles.heat_conductance[k],
  }));
  return ({ span }) => {
    kernels.startSearch(search, air[lowest], span, gas);
    let highest = lowest;
    for (let isOpen = 1; isOpen > 0 && highest > 0; highest--)
      isOpen = kernels.searchForTop(search, air[highest - 1], air[highest].z, options.richardson, span, gas);
    for (let k = highest; k < lowest; k++)
      kernels.addConductances(
        conductances[k],
        interfaces[k + 1],
        air[k],
        air[k + 1],
        scales,
        options.surface_share,
        gas,
      );
  };
}

const DECLARED = {
  outputs: declare("boundary_layer_height", "friction_velocity", "buoyancy_scale"),
  profiles: declare("momentum_conductance", "heat_conductance"),
};

export const boundaryLayer = defineForcing({
  settings,
  objections: (_, context) => needsColumns("boundary_layer", context),
  idle: (_, { settings }) => [
    {
      subject: "forcing.boundary_layer",
      reason:
        !isEnabled(settings, "surface_layer") &&
        !settings.module &&
        "nothing gives it a friction velocity. Turn on forcing.surface_layer, or turn off both.",
    },
  ],
  build: (options) => ({
    physics: [{ order: ORDER.late, ...DECLARED, bind: (context) => bind(options, context) }, MIXING],
  }),
});
