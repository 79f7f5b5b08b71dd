import { sum } from "../../../base/arrays.js";
import type { Field, Forcing } from "../../fluid/experiment.js";
import type { Fluid } from "../../fluid/fluid.js";
import { Cursor } from "../../fluid/points.js";

/** The greatest values of all forcings together. */
export interface ForcingExtremes {
  /** 1/s */
  readonly drag: number;
  readonly relaxation: number;
  /** Of convection or radiation, which need only be stable, and not accurate. */
  readonly adjustment: number;
  /** Of a tracer. */
  readonly decay: number;
  /** m or K */
  readonly target: number;
}

/** At one time and the usual surface pressure, on a model of one rank. `others` are of terms that are no laws. */
export function surveyForcings(
  { core }: Fluid,
  forcings: readonly Forcing[],
  time: number,
  others: readonly Partial<ForcingExtremes>[],
): ForcingExtremes {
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
  const of = (kind: keyof ForcingExtremes): number[] => others.map((other) => other[kind] ?? 0);
  return {
    drag: greatest(forcings.map(({ drag }) => drag)) + sum(of("drag")),
    relaxation: greatest(forcings.map(({ rate }) => rate)) + sum(of("relaxation")),
    adjustment: Math.max(0, ...of("adjustment")),
    decay: Math.max(0, ...of("decay")),
    target: Math.max(0, ...of("target"), ...forcings.map(({ target }) => greatest([target]))),
  };
}
