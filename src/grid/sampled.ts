import { nearestIndex } from "../base/arrays.js";
import { log, pow } from "../base/math.js";

/** Levels at p = a + b p_s, from the top down, each [latitude][longitude] on some latitudes of a model's grid. */
export interface Sampled {
  readonly latitudes: readonly number[];
  readonly a: readonly number[];
  readonly b: readonly number[];
  readonly levels: readonly Float64Array[];
  /** Where any b is not zero. */
  readonly ps?: Float64Array;
  /** Under the lowest level it goes on as this power of p, or along its last slope in ln p. Else it stays as it is. */
  readonly below?: number | "slope";
}

/** The value at the nearest point of the grid, linear in ln p. */
export function lookUpIn({
  latitudes,
  a,
  b,
  levels,
  ps,
  below,
}: Sampled): (lon: number, lat: number, p: number) => number {
  const lines = new Map(latitudes.map((lat, line) => [lat, line]));
  const nlon = levels[0].length / latitudes.length;
  return (lon, lat, p) => {
    const at =
      (lines.get(lat) ?? nearestIndex(latitudes, lat)) * nlon + (Math.round((lon * nlon) / (2 * Math.PI)) % nlon);
    if (levels.length < 2) return levels[0][at];
    const surface = ps?.[at] ?? 0;
    let k = 0;
    while (k < levels.length - 2 && a[k + 1] + b[k + 1] * surface < p) k++;
    const [upper, lower] = [a[k] + b[k] * surface, a[k + 1] + b[k + 1] * surface];
    if (p > lower && below !== "slope") return levels[k + 1][at] * (below ? pow(p / lower, below) : 1);
    const weight = Math.max(0, log(p / upper) / log(lower / upper));
    return (1 - weight) * levels[k][at] + weight * levels[k + 1][at];
  };
}
