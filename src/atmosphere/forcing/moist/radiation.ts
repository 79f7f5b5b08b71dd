// Gray radiation (Frierson, Held and Zurita-Gotor 2006): two longwave beams, and sunlight with no day or year.
// With P = p/p_r, the longwave depth is τ_s (f P + (1 − f) P⁴), and the sunlight's is its absorption times P⁴.

import { DAY } from "../../../base/clock.js";
import { short } from "../../../base/format.js";
import type { Row } from "../../../kernels/language.js";
import { exactSteps, stepsIn } from "../../../settings/interval.js";
import type { Kinds } from "../../../settings/kinds.js";
import type { ValuesOf } from "../../../settings/traits.js";
import type * as Arithmetic from "../../fluid/arithmetic.kernel.js";
import { defineForcing, type ForcingContext, needsColumns } from "../component.js";
import { OVERSHOOT_LIMIT } from "../laws/law.js";
import { type BandAction, type BandContext, type BandPhysics, type Moment, ORDER } from "../physics/band-physics.js";
import type * as Kernels from "./radiation.kernel.js";
import { airColumn, declare, rowsNamed, surfaceTemperature } from "./shared.js";

const settings = ({ nonNegative, number, interval }: Kinds) => ({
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
  every: interval.default("1steps").describe("how often it is computed; in between its heating is held"),
});

/** 4σT³ at 300 K, W m⁻² K⁻¹. */
const EMISSION_PER_KELVIN = 6.12;

const FLUXES = ["absorbed", "sunlight", "down", "up", "outgoing"] as const;

function outputsOf({ sphere, rate: { outputs } }: BandContext): Kernels.Fluxes & Kernels.Balance {
  return {
    absorbed: outputs.absorbed_sunlight,
    sunlight: outputs.surface_sunlight,
    down: outputs.surface_longwave_down,
    up: outputs.surface_longwave_up,
    outgoing: outputs.outgoing_longwave,
    net: outputs.toa_balance,
    ...rowsNamed(sphere, "own"),
  };
}

const BALANCE: BandPhysics = {
  order: ORDER.late,
  bind(context) {
    const [kernels, outputs] = [context.sphere.arena.kernels<typeof Kernels>(), context.shared(outputsOf)];
    return () => kernels.closeBalance(outputs, outputs);
  },
};

/** Adds to the heating of each level, and sets the fluxes. */
type Radiate = (heating: readonly Row[], fluxes: Kernels.Fluxes, moment: Moment) => void;

function beamsThrough(options: ValuesOf<typeof settings>, context: BandContext): Radiate {
  const { sphere, planet } = context;
  const kernels = sphere.arena.kernels<typeof Kernels & typeof Arithmetic>();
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
  const surface = surfaceTemperature(context);
  return (heating, fluxes, { band: { sine } }) => {
    kernels.enterAtmosphere(beams, fluxes, interfaces[0].p, sky, sine);
    for (let k = 0; k < air.length; k++) kernels.radiateDown(heating[k], beams, air[k], sky, sine);
    kernels.meetSurface(beams, fluxes, surface, sky);
    for (let k = air.length - 1; k >= 0; k--) kernels.radiateUp(heating[k], beams, air[k], sky);
    kernels.scaleRow(fluxes.outgoing, beams.longwave, 1, 0);
  };
}

/** Radiates every so many steps. In between the heating and the fluxes are held, in fields that restarts carry. */
function atIntervals(radiate: Radiate, every: number, context: BandContext): BandAction {
  const { sphere, rate, keep } = context;
  const kernels = sphere.arena.kernels<typeof Kernels & typeof Arithmetic>();
  const [fluxes, outputs, surface] = [
    rowsNamed(sphere, ...FLUXES),
    context.shared(outputsOf),
    surfaceTemperature(context),
  ];
  if (every === 1 || !keep) {
    return (moment) => {
      radiate(rate.temp, fluxes, moment);
      kernels.addFluxes(outputs, outputs, fluxes, surface);
    };
  }
  const heating = sphere.newRows(rate.temp.length);
  const [heldHeating, heldFluxes] = [heating.map((_, k) => k + 1), FLUXES].map((names) =>
    names.map((name) => keep(`radiation_${name}`)),
  );
  const held = sphere.bands.map(
    ({ index }) => Object.fromEntries(FLUXES.map((name, i) => [name, heldFluxes[i].rows[index]])) as typeof fluxes,
  );
  return (moment) => {
    const { band, steps } = moment;
    if (steps % every === 0) {
      for (const row of heating) kernels.fillRow(row, 0);
      radiate(heating, fluxes, moment);
      for (const [k, row] of heating.entries()) heldHeating[k].setRow(band, row);
      for (const [i, name] of FLUXES.entries()) heldFluxes[i].setRow(band, fluxes[name]);
    }
    for (let k = 0; k < heating.length; k++) kernels.addScaled(rate.temp[k], heldHeating[k].rows[band.index], 1);
    kernels.addFluxes(outputs, outputs, held[band.index], surface);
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
  objections(options, context) {
    const steps = exactSteps(options.every, context.settings.tstd);
    const longest = Math.min(DAY, OVERSHOOT_LIMIT / coolingRate(options, context));
    const cause =
      steps > 1 &&
      (steps * DAY) / context.settings.tstd > longest &&
      `heating that is held so long would overshoot. Give at most ${short(longest / 3600, 2)}h.`;
    return [...needsColumns("forcing.radiation", context), { key: "forcing.radiation.every", cause }];
  },
  timeScales: { adjustment: "optical_depth" },
  build(options, context) {
    const every = stepsIn(options.every, context.settings.tstd);
    const bind: BandPhysics["bind"] = (band) => atIntervals(beamsThrough(options, band), every, band);
    return {
      extremes: { adjustment: coolingRate(options, context) },
      physics: [{ order: ORDER.early, outputs: OUTPUTS, bind }, BALANCE],
    };
  },
});
