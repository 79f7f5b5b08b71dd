import { DAY } from "../../base/clock.js";
import { short } from "../../base/format.js";
import { cos, pow } from "../../base/math.js";
import type { Levels } from "../../grid/levels.js";
import type { Reason } from "../../settings/traits.js";
import type { Field, Forcing } from "../fluid/experiment.js";
import { idleInTrial } from "../settings/trial.js";
import { defineForcing } from "./component.js";

/** 0 above σ = top, rising linearly to 1 at the ground. */
function boundaryLayer(sigma: number, top: number): number {
  return Math.max(0, (sigma - top) / (1 - top));
}

/** Rayleigh friction with an e-folding time in days: everywhere, or in the boundary layer under σ = `sigma`. */
export function friction({ days, sigma: top }: { days: number; sigma?: number }): Forcing {
  const rate = 1 / (days * DAY);
  return {
    steady: true,
    zonal: true,
    drag: ({ sigma }) => (top === undefined ? rate : rate * boundaryLayer(sigma, top)),
  };
}

export function missesEveryLevel(levels: Levels, section: string, top = 0): Reason {
  const lowest = levels.sigma(levels.count - 1);
  return (
    top >= lowest &&
    `it acts under σ = ${top}, and the lowest level is at ${short(lowest)}. Lower forcing.${section}.sigma, or add levels.`
  );
}

const NEEDS_LEVELS = idleInTrial(
  ({ equations, value }) =>
    !equations.hasLevels &&
    `the ${value("equations")} equations have no boundary layer, so the drag acts in full. Leave it out.`,
);

export const drag = defineForcing({
  aliases: "friction rayleigh",
  settings: ({ days, fraction }) => ({
    days: days.default(10).describe("e-folding time of linear drag on the wind, days"),
    sigma: fraction
      .optional()
      .describe("confines the drag to a boundary layer whose top is at this p/ps")
      .meta(NEEDS_LEVELS),
  }),
  idle: ({ sigma }, { levels }) => [{ subject: "forcing.drag", reason: missesEveryLevel(levels, "drag", sigma) }],
  isDifferentiable: true,
  timeScales: { drag: "days" },
  build: (options) => ({ laws: [friction(options)] }),
});

/** The relaxation rate of Held and Suarez, which is faster in the tropical boundary layer; 1/s. */
export function coolingRate(options: Record<"days" | "surface_days" | "sigma", number>): Field {
  const slow = 1 / (options.days * DAY);
  const fast = 1 / (options.surface_days * DAY);
  return ({ lat, sigma }) => slow + (fast - slow) * boundaryLayer(sigma, options.sigma) * pow(cos(lat), 4);
}
