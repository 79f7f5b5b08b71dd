import { exp } from "../../base/math.js";
import { greatCircle } from "../../grid/grid.js";
import type { Simulation } from "../model/simulation.js";
import { cflFactor } from "../settings/derived.js";

/** A Gaussian vortex of vorticity ζ and radius R has a largest wind of 0.319 ζ R. */
const WIND_OF_GAUSSIAN = 0.319;
/** m/s */
const WEAKEST_WIND = 20;
/** What a vortex may add to the CFL number. */
const MOST_CFL = 0.25;

/** Adds vorticity on every level, in proportion to the flow. The mass field is left to adjust, as it would in nature. */
export function dropVortex(simulation: Simulation, lon: number, lat: number, sense: number): void {
  const { fluid, settings } = simulation;
  const { grid, radius } = fluid.core.sphere;
  const width = Math.max(0.08, 5 / grid.truncation);
  const wind = Math.min(Math.max(WEAKEST_WIND, 0.4 * fluid.vitals.wind), MOST_CFL / cflFactor(settings));
  const cyclonic = lat * settings.planet.rotation < 0 ? -1 : 1;
  const peak = (sense * cyclonic * wind) / (WIND_OF_GAUSSIAN * width * radius);
  const bump = grid.latitudes.flatMap((y) =>
    grid.longitudes.map((x) => peak * exp(-((greatCircle(x, y, lon, lat) / width) ** 2))),
  );
  simulation.set({ vor: simulation.field("vor").map((value, i) => value + bump[i % bump.length]) });
}
