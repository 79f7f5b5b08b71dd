import { sum } from "../../base/arrays.js";
import type { Field, Forcing } from "../../fluid/experiment.js";
import type { Fluid } from "../../fluid/fluid.js";
import { Cursor } from "../../fluid/points.js";

/** The greatest values of all forcings together. */
export interface ForcingExtremes {
  /** 1/s */
  readonly drag: number;
  readonly relaxation: number;
  /** m or K */
  readonly target: number;
}

/** At one time and the usual surface pressure, on a model of one rank. */
export function surveyForcings({ core }: Fluid, forcings: readonly Forcing[], time: number): ForcingExtremes {
  const { grid } = core.sphere;
  const cursor = new Cursor(grid, core.levels);
  cursor.time = time;
  const longitudes = forcings.every(({ zonal }) => zonal) ? [0] : grid.longitudes;
  const greatest = (fields: readonly (Field | undefined)[]): number => {
    let most = 0;
    for (const lat of fields.some(Boolean) ? grid.latitudes : []) {
      for (let k = 0; k < core.levels.count; k++) {
        for (const lon of longitudes)
          most = Math.max(most, sum(fields.map((field) => field?.(cursor.at(lon, lat, k)) ?? 0)));
      }
    }
    return most;
  };
  return {
    drag: greatest(forcings.map(({ drag }) => drag)),
    relaxation: greatest(forcings.map(({ rate }) => rate)),
    target: Math.max(0, ...forcings.map(({ target }) => greatest([target]))),
  };
}
