// Gray radiation (Frierson, Held and Zurita-Gotor 2006): two longwave beams, and sunlight with no day or year.
// With P = p/p_r, the longwave depth is τ_s (f P + (1 − f) P⁴), and the sunlight's is its absorption times P⁴.

import type { Kinds } from "../../../settings/kinds.js";
import type { ValuesOf } from "../../../settings/traits.js";
import { defineForcing, type ForcingContext, needsColumns } from "../component.js";
import { type BandAction, type BandContext, type BandPhysics, ORDER } from "../physics/band-physics.js";
import type * as Kernels from "./radiation.kernel.js";
import { airColumn, declare, rowsNamed, surfaceTemperature } from "./shared.js";

const settings = ({ nonNegative, number }: Kinds) => ({
  optical_depth: nonNegative.default(1).describe("multiplies the longwave optical depth, as a greenhouse gas would"),
  equator_depth: nonNegative.default(6).describe("that depth at the equator's surface"),
  pole_depth: nonNegative.default(1.5).describe("and at the poles'"),
  linear_share: nonNegative
    .max(1)
    .default(0.1)
    .describe("its share that is linear in pressure; the rest goes as the fourth power"),
  solar_constant: nonNegative.default(1360).describe("W/m²; the global mean of sunlight is a quarter of it"),
  solar_contrast: number.min(-4).max(2).default(1.4).describe("sunlight goes as 1 + this × (1 − 3 sin² φ)/4"),
  absorption: nonNegative.default(0.2).describe("optical depth for sunlight"),
  albedo: nonNegative.max(1).default(0.31).describe("of the surface; what it reflects escapes"),
});

/** 4σT³ at 300 K, W m⁻² K⁻¹. */
const EMISSION_PER_KELVIN = 6.12;

function topOfAtmosphere({ sphere, rate: { outputs } }: BandContext): Kernels.Top {
  return {
    absorbed: outputs.absorbed_sunlight,
    outgoing: outputs.outgoing_longwave,
    balance: outputs.toa_balance,
    ...rowsNamed(sphere, "ownBalance"),
  };
}

const BALANCE: BandPhysics = {
  order: ORDER.late,
  bind(context) {
    const [kernels, top] = [context.sphere.arena.kernels<typeof Kernels>(), context.shared(topOfAtmosphere)];
    return () => kernels.closeBalance(top);
  },
};

function bind(options: ValuesOf<typeof settings>, context: BandContext): BandAction {
  const { sphere, rate, planet } = context;
  const kernels = sphere.arena.kernels<typeof Kernels>();
  const { gas, air: layers, interfaces } = context.shared(airColumn);
  const sky: Kernels.Sky = {
    equatorDepth: options.optical_depth * options.equator_depth,
    poleDepth: options.optical_depth * options.pole_depth,
    linearShare: options.linear_share,
    sunlight: options.solar_constant / 4,
    contrast: options.solar_contrast / 4,
    absorption: options.absorption,
    albedo: options.albedo,
    pressure: 1.01325 * planet.pressure,
    heatCapacity: gas.heatCapacity,
  };
  const beams = rowsNamed(sphere, "longwave", "sunlight", "depth");
  const air = layers.map((layer, k) => ({ ...layer, bottom: interfaces[k + 1].p, ...rowsNamed(sphere, "passed") }));
  const { outputs } = rate;
  const surface = {
    temp: surfaceTemperature(context),
    sunlight: outputs.surface_sunlight,
    down: outputs.surface_longwave_down,
    up: outputs.surface_longwave_up,
  };
  const top = context.shared(topOfAtmosphere);
  return ({ sine }) => {
    kernels.enterAtmosphere(beams, top, interfaces[0].p, sky, sine);
    for (const level of air) kernels.radiateDown(beams, level, sky, sine);
    kernels.meetSurface(beams, surface, top, sky);
    for (let k = air.length - 1; k >= 0; k--) kernels.radiateUp(beams, air[k], sky);
    kernels.leaveAtmosphere(beams, top);
  };
}

/**
 * Half the rate, 1/s, at which the lowest layer radiates a disturbance away at 300 K: 4σT³ Δτ g/(cₚ Δp), with Δτ/(1 + Δτ)
 * for an opaque layer. Only in air as thin as that of Mars is it fast enough to limit the step.
 */
function coolingRate(options: ValuesOf<typeof settings>, { settings: { planet }, levels }: ForcingContext): number {
  const thickness = levels.surface - levels.half(levels.count - 1);
  const surfaceDepth = options.optical_depth * Math.max(options.equator_depth, options.pole_depth);
  const depth = (surfaceDepth * (4 - 3 * options.linear_share) * thickness) / levels.surface;
  const heatCapacity = (planet.gas_constant / planet.kappa) * (thickness / planet.gravity);
  return (EMISSION_PER_KELVIN * depth) / (1 + depth) / heatCapacity;
}

const OUTPUTS = declare(
  "absorbed_sunlight",
  "outgoing_longwave",
  "toa_balance",
  "surface_sunlight",
  "surface_longwave_down",
  "surface_longwave_up",
);

export const radiation = defineForcing({
  settings,
  objections: (_, context) => needsColumns("forcing.radiation", context),
  timeScales: { adjustment: "optical_depth" },
  build: (options, context) => ({
    extremes: { adjustment: coolingRate(options, context) },
    physics: [{ order: ORDER.early, outputs: OUTPUTS, bind: (context) => bind(options, context) }, BALANCE],
  }),
});
