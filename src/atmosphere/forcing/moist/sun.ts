// Sunlight at the top of the atmosphere. With the declination δ, the distance d and the hour angle h, it is
//
//   (S₀/d²) max(0, sin φ sin δ + cos φ cos δ cos h)
//
// and its daily mean is (S₀/πd²)(h₀ sin φ sin δ + cos φ cos δ sin h₀), where the sun sets at cos h₀ = −tan φ tan δ.

import { DAY } from "../../../base/clock.js";
import { short } from "../../../base/format.js";
import { acos, cos, sin } from "../../../base/math.js";
import { DIVISIONS } from "../../../base/year.js";
import { DEGREE } from "../../../grid/grid.js";
import { ORBITS } from "../../../grid/planet.js";
import type { Kinds } from "../../../settings/kinds.js";
import { alsoCalled, idleWhen, type Reason, type Situation, type ValuesOf } from "../../../settings/traits.js";
import type { CommonSettings } from "../../settings/common.js";
import { yearDays } from "../../settings/derived.js";
import { defineForcing, isEnabled, needsColumns, optionsOf } from "../component.js";
import { type BandAction, type BandContext, ORDER } from "../physics/band-physics.js";
import { type Orbit, type Season, seasonAt, solarLongitudeAt } from "./orbit.js";
import { declare, rowsNamed, SOLAR_CONSTANT } from "./shared.js";
import type * as Kernels from "./sun.kernel.js";

/** As a share of the Earth's year. */
const MARCH_EQUINOX = 78 / 360;

function isLocked({ beside }: Situation): Reason {
  return !!beside("locked") && "forcing.sun.locked holds the sun still over the equator. Leave out one of them.";
}

const OF_ORBIT = idleWhen(isLocked);
const OF_CALENDAR = idleWhen(
  (situation) =>
    isLocked(situation) ||
    (situation.beside("solar_longitude") !== undefined &&
      !(situation.key.endsWith("year_days") && situation.beside("diurnal")) &&
      "forcing.sun.solar_longitude holds the season. Leave out one of them."),
);

const settings = ({ nonNegative, number, days, day, boolean }: Kinds) => ({
  obliquity: nonNegative
    .max(180)
    .optional()
    .describe("degrees; by default the planet's")
    .meta(OF_ORBIT)
    .meta(alsoCalled("tilt")),
  eccentricity: nonNegative.lt(1).optional().describe("by default the planet's").meta(OF_ORBIT),
  perihelion: number.optional().describe("its solar longitude, degrees; by default the planet's").meta(OF_ORBIT),
  year_days: days
    .optional()
    .describe("the year; by default 360 on Earth, and else the planet's")
    .meta(OF_CALENDAR)
    .meta(alsoCalled("year period")),
  equinox_day: day.default(0).describe("the model day of the northern spring equinox").meta(OF_CALENDAR),
  diurnal: boolean.default(false).describe("day and night, in place of daily means").meta(OF_ORBIT),
  locked: boolean.default(false).describe("the sun stands still over longitude 180 on the equator"),
  solar_longitude: number
    .optional()
    .describe("holds the season, degrees; 90 is the northern summer solstice")
    .meta(OF_ORBIT)
    .meta(alsoCalled("ls season")),
});

type SunOptions = ValuesOf<typeof settings>;

function orbitOf(options: SunOptions, given: CommonSettings): Orbit {
  const usual = ORBITS[given.planet.name];
  return {
    obliquity: (options.obliquity ?? usual.obliquity) * DEGREE,
    eccentricity: options.eccentricity ?? usual.eccentricity,
    perihelion: (options.perihelion ?? usual.perihelion) * DEGREE,
    year: yearDays(given) * DAY,
    equinox: options.equinox_day * DAY,
  };
}

/** The means by month begin with January on day 0, wherever the sun then stands. */
function calendarWarnings(options: SunOptions, given: CommonSettings & { mean?: { by?: string } }): string[] {
  const { locked, solar_longitude: held, equinox_day: equinox } = options;
  if (locked || held !== undefined || (given.mean?.by ?? "none") === "none") return [];
  const year = yearDays(given);
  const month = DIVISIONS.month.names.at(Math.floor(((12 * equinox) / year) % 12));
  return month === "March"
    ? []
    : [
        `the northern spring equinox falls in the means' ${month}, so their months and seasons are not the Earth's. For those, give forcing.sun.equinox_day = ${short(MARCH_EQUINOX * year, 3)}.`,
      ];
}

function dailyMean(sines: number, cosines: number): number {
  const sunset = acos(Math.max(-1, Math.min(1, -sines / cosines || 0)));
  return (sunset * sines + cosines * sin(sunset)) / Math.PI;
}

function bind(
  { sphere, rate, planet }: BandContext,
  options: SunOptions,
  orbit: Orbit,
  solarConstant: number,
): BandAction {
  const kernels = sphere.arena.kernels<typeof Kernels>();
  const { locked, diurnal, solar_longitude: held } = options;
  const light = {
    steady: sphere.newPerLatitude(),
    swing: sphere.newPerLatitude(),
    ...rowsNamed(sphere, "cosLon", "sinLon"),
  };
  for (let i = 0; i < sphere.rowLength; i++) {
    const lon = sphere.grid.longitudes[Math.floor(i / light.steady.length)];
    [light.cosLon[i], light.sinLon[i]] = [cos(lon), sin(lon)];
  }
  const seasonOf = (time: number): Season =>
    locked
      ? { sinDeclination: 0, distance: 1 }
      : seasonAt(orbit, held === undefined ? solarLongitudeAt(orbit, time) : held * DEGREE);
  const turning = locked ? 0 : planet.rotation - (2 * Math.PI) / orbit.year;
  let last = { time: 0, ...seasonOf(0) };
  return ({ band, time }) => {
    if (time !== last.time) last = { time, ...seasonOf(time) };
    const [overhead, cosDeclination] = [solarConstant / last.distance ** 2, Math.sqrt(1 - last.sinDeclination ** 2)];
    for (const [place, { ring, radians }] of band.latitudes.entries()) {
      const [sines, cosines] = [Math.sign(radians) * ring.sinLat * last.sinDeclination, ring.cosLat * cosDeclination];
      light.steady[place] = overhead * (locked || diurnal ? sines : dailyMean(sines, cosines));
      light.swing[place] = locked || diurnal ? overhead * cosines : 0;
    }
    const noon = Math.PI - ((turning * time) % (2 * Math.PI));
    kernels.shine(rate.outputs.insolation, light, cos(noon), sin(noon));
  };
}

export const sun = defineForcing({
  aliases: "orbit seasons insolation astronomy",
  settings,
  objections: (_, context) => needsColumns("forcing.sun", context),
  idle: (_, { settings }) => [
    {
      subject: "forcing.sun",
      reason:
        !isEnabled(settings, "radiation") &&
        !settings.module &&
        "nothing absorbs its light. Turn on forcing.radiation.",
    },
  ],
  build(options, { settings, log }) {
    log.warnings.push(...calendarWarnings(options, settings));
    const solarConstant =
      optionsOf<{ solar_constant: number }>(settings, "radiation")?.solar_constant ?? SOLAR_CONSTANT;
    const orbit = orbitOf(options, settings);
    return {
      physics: [
        {
          order: ORDER.first,
          outputs: declare("insolation"),
          bind: (context) => bind(context, options, orbit, solarConstant),
        },
      ],
    };
  },
});
