// Held and Suarez (1994, Bull. Amer. Meteor. Soc. 75, 1825): Newtonian cooling and Rayleigh friction.

import { cos, exp, log, pow, sin } from "../base/math.js";
import type { Forcing } from "../fluid/experiment.js";
import { DAY, type Planet } from "../grid/planet.js";
import { boundaryLayer, drag } from "./drag.js";

/** The settings reference gives each one's meaning, unit and default. */
export interface HeldSuarezOptions {
  readonly equator: number;
  readonly contrast: number;
  readonly stability: number;
  readonly minimum: number;
  readonly days: number;
  readonly surface_days: number;
  readonly drag_days: number;
  readonly sigma: number;
}

export function heldSuarez(options: HeldSuarezOptions, planet: Planet): Forcing[] {
  const slow = 1 / (options.days * DAY);
  const fast = 1 / (options.surface_days * DAY);
  const cooling: Forcing = {
    steady: true,
    zonal: true,
    rate: ({ lat, sigma }) => slow + (fast - slow) * boundaryLayer(sigma, options.sigma) * pow(cos(lat), 4),
    target({ lat, p }) {
      const logPressure = log(p / planet.pressure);
      const sin2 = sin(lat) ** 2;
      const theta = options.equator - options.contrast * sin2 - options.stability * logPressure * (1 - sin2);
      return Math.max(options.minimum, theta * exp(planet.kappa * logPressure));
    },
  };
  return [cooling, drag({ days: options.drag_days, sigma: options.sigma })];
}
