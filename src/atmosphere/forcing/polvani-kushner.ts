// Polvani and Kushner (2002, Geophys. Res. Lett. 29, 1114): the troposphere of Held and Suarez, under a standard
// stratosphere with a cold polar night. It is a relaxation of temperature alone.

import { remembered } from "../../base/arrays.js";
import { DAY } from "../../base/clock.js";
import { short } from "../../base/format.js";
import { cos, exp, log, sin, tanh } from "../../base/math.js";
import { planetOf } from "../../engine/shared-settings.js";
import { DEGREE } from "../../grid/grid.js";
import type { Planet } from "../../grid/planet.js";
import type { Kinds } from "../../settings/kinds.js";
import type { ValuesOf } from "../../settings/traits.js";
import type { Field } from "../fluid/experiment.js";
import { defineForcing, needsColumns } from "./component.js";
import { coolingRate } from "./drag.js";

const settings = ({ number, nonNegative, positive, latitude, days, fraction }: Kinds) => ({
  gamma: nonNegative
    .default(4)
    .describe("lapse rate of the polar night, K/km: 2 gives a weak vortex, and 4 a strong one"),
  year_days: days
    .optional()
    .describe("the length of a year, which starts at northern midwinter; without it, winter stays"),
  asymmetry: number.default(10).describe("by which the troposphere's north pole is colder than without a winter, K"),
  vortex_lat: latitude.default(50).describe("the edge of the polar night, degrees north"),
  vortex_width: positive.default(10).describe("the width of that edge, degrees"),
  days: days.default(40).describe("relaxation time of the free atmosphere, days"),
  surface_days: days.default(4).describe("relaxation time at the equator's surface, days"),
  sigma: fraction.default(0.7).describe("p/ps at the top of the boundary layer"),
});

/** p/p₀ and K. */
const TROPOPAUSE = { pressure: 0.1, temperature: 216.65 };

/** The US Standard Atmosphere above the tropopause, top first: each layer's base in p/p₀ and K, and dT/dz in K/m. */
const STANDARD = [
  [0.0000390468, 214.65, -2e-3],
  [0.000660635, 270.65, -2.8e-3],
  [0.00109456, 270.65, 0],
  [0.008566678, 228.65, 2.8e-3],
  [0.05403295, 216.65, 1e-3],
  [0.22336111, 216.65, 0],
];

function equilibrium(options: ValuesOf<typeof settings>, planet: Planet): Field {
  const { gamma, year_days, asymmetry, vortex_lat, vortex_width } = options;
  const above = (x: number, base: number, temperature: number, gradient: number): number =>
    temperature * exp(((-planet.gasConstant * gradient) / planet.gravity) * log(x / base));
  const night = remembered((lat) => (1 + tanh((lat / DEGREE - vortex_lat) / vortex_width)) / 2);
  return ({ lat, p, time }) => {
    const x = p / planet.pressure;
    if (x >= TROPOPAUSE.pressure) {
      const [sine, logX] = [sin(lat), log(x)];
      const theta = 315 - 60 * sine ** 2 - asymmetry * sine - 10 * logX * (1 - sine ** 2);
      return Math.max(TROPOPAUSE.temperature, theta * exp(planet.kappa * logX));
    }
    const winter = year_days ? cos((2 * Math.PI * time) / (year_days * DAY)) : 1;
    const weight = Math.abs(winter) * night(winter > 0 ? lat : -lat);
    const [base, temperature, gradient] = STANDARD.find(([bottom]) => x <= bottom) ?? STANDARD[0];
    const polar = above(x, TROPOPAUSE.pressure, TROPOPAUSE.temperature, -gamma / 1000);
    return (1 - weight) * above(x, base, temperature, gradient) + weight * polar;
  };
}

export const polvaniKushner = defineForcing({
  settings,
  objections: (_, context) => needsColumns("equations", context, "the Polvani-Kushner forcing"),
  idle: (_, { levels }) => [
    {
      subject: "the stratosphere of forcing.polvani_kushner",
      reason:
        levels.sigma(0) >= TROPOPAUSE.pressure &&
        `no level lies above ${short((TROPOPAUSE.pressure * levels.surface) / 100)} hPa. Add levels, or raise them with spacing.`,
    },
  ],
  isDifferentiable: true,
  timeScales: { relaxation: "surface_days" },
  build: (options, context) => ({
    laws: [
      {
        steady: !options.year_days,
        zonal: true,
        rate: coolingRate(options),
        target: equilibrium(options, planetOf(context.settings)),
      },
    ],
    periods: options.year_days ? [options.year_days * DAY] : [],
  }),
});
