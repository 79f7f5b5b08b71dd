// Held and Suarez (1994, Bull. Amer. Meteor. Soc. 75, 1825): Newtonian cooling and Rayleigh friction.

import { exp, log, sin } from "../../base/math.js";
import { planetOf } from "../../engine/shared-settings.js";
import type { Planet } from "../../grid/planet.js";
import type { Kinds } from "../../settings/kinds.js";
import type { ValuesOf } from "../../settings/traits.js";
import type { Forcing } from "../fluid/experiment.js";
import { defineForcing, needsColumns } from "./component.js";
import { coolingRate, friction, missesEveryLevel } from "./drag.js";

const settings = ({ number, positive, days, fraction }: Kinds) => ({
  equator: positive.default(315).describe("equilibrium temperature at the equator's surface, K"),
  contrast: number.default(60).describe("the equator less the poles, K"),
  stability: number.default(10).describe("rise of potential temperature in a scale height at the equator, K"),
  minimum: positive.default(200).describe("temperature of the stratosphere, K"),
  days: days.default(40).describe("relaxation time of the free atmosphere, days"),
  surface_days: days.default(4).describe("relaxation time at the equator's surface, days"),
  drag_days: days.default(1).describe("drag time at the surface, days"),
  sigma: fraction.default(0.7).describe("p/ps at the top of the boundary layer"),
});

function cooling(options: ValuesOf<typeof settings>, planet: Planet): Forcing {
  return {
    steady: true,
    zonal: true,
    rate: coolingRate(options),
    target({ lat, p }) {
      const logPressure = log(p / planet.pressure);
      const sin2 = sin(lat) ** 2;
      const theta = options.equator - options.contrast * sin2 - options.stability * logPressure * (1 - sin2);
      return Math.max(options.minimum, theta * exp(planet.kappa * logPressure));
    },
  };
}

export const heldSuarez = defineForcing({
  settings,
  objections: (_, context) => needsColumns("equations", context, "the Held-Suarez forcing"),
  idle: ({ sigma }, { levels }) => [
    { subject: "the boundary layer of forcing.held_suarez", reason: missesEveryLevel(levels, "held_suarez", sigma) },
  ],
  isDifferentiable: true,
  timeScales: { drag: "drag_days", relaxation: "surface_days" },
  build: (options, context) => ({
    laws: [cooling(options, planetOf(context.settings)), friction({ days: options.drag_days, sigma: options.sigma })],
  }),
});
