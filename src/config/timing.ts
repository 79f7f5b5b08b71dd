// The default step, and intervals as whole numbers of steps.

import { roundUp } from "../base/arrays.js";
import { badInput } from "../base/errors.js";
import { short } from "../base/format.js";
import { longitudeCount } from "../grid/grid.js";
import { DAY, PLANETS, type Planet } from "../grid/planet.js";
import { exactSteps, formatSteps, isWhole } from "../settings/interval.js";
import type { Entry } from "./entries.js";

/** The guide's steps (72 a day on 128 longitudes) give this wind a CFL number of 0.8 on Earth. */
const USUAL_WIND = 100;
/** Flows grow stronger than they start. */
const WIND_MARGIN = 1.25;

export function defaultStepsPerDay(truncation: number, planet: Planet, initialWind: number, factor: number): number {
  const onEarth = (72 / 128) * longitudeCount(truncation) * Math.max(factor, (WIND_MARGIN * initialWind) / USUAL_WIND);
  const advection = (onEarth * PLANETS.earth.radius) / planet.radius;
  // The Coriolis term is explicit, and needs f Δt well under 1.
  const inertia = (2 * Math.abs(planet.rotation) * DAY) / 0.55;
  // A multiple of 12 makes two hours a whole number of steps; 0.999 lets Earth's radius vary in its last digits.
  return roundUp(0.999 * Math.max(advection, inertia), 12);
}

/** A default interval is rounded to whole steps; a user's is refused. */
export function fitInterval(interval: string, entry: Entry | undefined, tstd: number, mayBeZero = false): string {
  const steps = exactSteps(interval, tstd);
  if (isWhole(steps) && (steps > 0.5 || mayBeZero)) return interval;
  const nearest = formatSteps(Math.max(1, Math.round(steps)), tstd);
  if (!entry || entry.isDefault) return nearest;
  const cause =
    steps === 0 ? "is no interval" : `is ${short(steps, 6)} steps of ${short(DAY / tstd, 6)} s, not a whole number`;
  return badInput(`${entry.where}: ${interval} ${cause}. The nearest valid one is ${nearest}; or change --tstd.`);
}

export function fitLength(days: number, entry: Entry | undefined, tstd: number): number {
  const steps = days * tstd;
  const nearest = Math.round(steps) / tstd;
  if (isWhole(steps)) return nearest;
  const cause = `${days} days are ${short(steps, 8)} steps at ${tstd} a day, not a whole number`;
  return badInput(`${entry?.where}: ${cause}. The nearest valid length is ${short(nearest, 10)}; or change --tstd.`);
}
