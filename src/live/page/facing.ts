// Where to turn the globe for an experiment that names no place.

import { extremes, sum } from "../../base/arrays.js";
import type { FrameFields } from "../../engine/page.js";
import type { Pair } from "../../plot/frame.js";

/** Of the field's largest value: a smaller departure from the zonal mean is round-off. */
const FAINTEST = 1e-5;
/** Further poleward the view would lose the rest of the hemisphere. */
const HIGHEST_LATITUDE = 1.2;

/** In radians: very nearly the Gaussian latitude of a line, counted from the north. */
export function latitudeOfLine(line: number, nlat: number): number {
  return Math.PI * (0.5 - (line + 0.75) / (nlat + 0.5));
}

/** In radians: where the field departs most from its zonal mean. Nothing while it is the same at all longitudes. */
export function busiestPlace({ field }: Pick<FrameFields, "field">, nlon: number): Pair | undefined {
  const nlat = field.length / nlon;
  let largest = FAINTEST * Math.max(...extremes(field).map(Math.abs));
  let place: Pair | undefined;
  for (let j = 0; j < nlat; j++) {
    const line = Array.from(field.subarray(j * nlon, (j + 1) * nlon));
    const [mean, lat] = [sum(line) / nlon, latitudeOfLine(j, nlat)];
    for (const [i, value] of line.entries()) {
      if (Math.abs(value - mean) <= largest) continue;
      largest = Math.abs(value - mean);
      place = [(2 * Math.PI * i) / nlon, Math.max(-HIGHEST_LATITUDE, Math.min(HIGHEST_LATITUDE, lat))];
    }
  }
  return place;
}
