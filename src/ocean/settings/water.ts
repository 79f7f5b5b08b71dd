// The section [ocean]: the water, and for the equations on levels its levels and its mixing.

import { MAX_LEVELS } from "../../grid/levels.js";
import type { Kinds } from "../../settings/kinds.js";
import { alsoCalled, FIXED_BY_STATE, IN_METRES, idleWhen, PHYSICS, SHAPES_STATE } from "../../settings/traits.js";
import type { Trial } from "./trial.js";

export const waterSection = ({ section, list, number, positive, nonNegative, fraction, whole, boolean }: Kinds) => {
  const diffusivity = (what: string, fallback = 0) => nonNegative.default(fallback).describe(`${what}, m²/s`);
  return section({
    density: positive
      .default(1035)
      .describe("ρ₀, kg/m³")
      .meta(alsoCalled("rho rho0"))
      .meta(
        idleWhen<Trial>(
          ({ hasStress, value }) =>
            !hasStress && !value("plev") && "only a wind's stress needs it, and there is none. Leave it out.",
        ),
      ),
    thicknesses: list(positive)
      .min(1)
      .max(MAX_LEVELS)
      .optional()
      .describe("of the levels, top first, m; or plev equal ones")
      .meta(FIXED_BY_STATE)
      .meta(IN_METRES)
      .meta(alsoCalled("dz delr levels")),
    temperature: list(number)
      .min(1)
      .optional()
      .describe("at the start, °C: one value, or one for each level; by default the case's, or 10")
      .meta(SHAPES_STATE),
    salinity: list(nonNegative).min(1).default([35]).describe("the same for the salinity").meta(SHAPES_STATE),
    expansion: number
      .min(-0.1)
      .max(0.1)
      .optional()
      .describe("α of a linear equation of state, 1/K; without α and β it is nonlinear")
      .meta(alsoCalled("alpha")),
    contraction: number
      .min(-0.1)
      .max(0.1)
      .optional()
      .describe("β of a linear equation of state, for a unit of salinity"),
    heat_capacity: positive.default(3994).describe("J/(kg K)").meta(alsoCalled("cp")),
    freezing: number.optional().describe("the top level is kept above this temperature, °C, which adds heat"),
    vertical_viscosity: diffusivity("vertical viscosity"),
    diffusivity: diffusivity("horizontal diffusivity").meta(alsoCalled("kappa kh")),
    vertical_diffusivity: diffusivity("vertical diffusivity").meta(alsoCalled("kv")),
    convective_diffusivity: diffusivity(
      "what is added to that where the water is unstable; by default none for nonhydrostatic",
      10,
    ),
    eddy_diffusivity: diffusivity("diffusivity of Gent-McWilliams and Redi").meta(alsoCalled("gm redi")),
    steepest_slope: positive
      .default(0.01)
      .describe("steeper isopycnals count as this steep")
      .meta(
        idleWhen(
          ({ beside }) =>
            beside("eddy_diffusivity") === 0 && "ocean.eddy_diffusivity is 0. Give that, or leave it out.",
        ),
      ),
    limiter: boolean
      .default(true)
      .describe("advection makes no new extremes; without it, it mixes less and may overshoot")
      .meta(alsoCalled("advection monotonic")),
    acceleration: number
      .min(1)
      .default(1)
      .describe("the momentum takes steps this many times shorter than the clock's, for a spin-up"),
    tolerance: fraction
      .default(1e-10)
      .describe(
        "over an uneven floor nonhydrostatic iterates until the divergence is this share of the flow through a cell",
      ),
    iterations: whole.min(1).default(500).describe("and ends the job if a step needs more iterations than these"),
    wave_speed: nonNegative
      .optional()
      .describe(
        "of the fastest internal wave that the step allows for, m/s; by default from the start and the forcing",
      ),
  })
    .prefault({})
    .meta(PHYSICS);
};

/** Whether the equation of state is linear. */
export function isLinearWater({
  expansion,
  contraction,
}: Partial<Record<"expansion" | "contraction", number>>): boolean {
  return (expansion ?? contraction) !== undefined;
}
