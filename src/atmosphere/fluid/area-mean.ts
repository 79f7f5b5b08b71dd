import { sum } from "../../base/arrays.js";
import { GlobalSum, globalMaximum } from "../../decomp/collectives.js";
import type { Levels } from "../../grid/levels.js";
import type { SpectralField } from "../../transforms/spectral-field.js";
import type { Sphere } from "../../transforms/sphere.js";
import type { Field } from "./experiment.js";
import { Cursor } from "./points.js";

/** Of a field on the top level. All ranks must ask together, and each samples its own points. */
export function areaMean({ communicator, grid, bands, arena }: Sphere, levels: Levels, field: Field): number {
  const cursor = new Cursor(grid, levels);
  let mean = 0;
  arena.temporarily(() => {
    const total = new GlobalSum(communicator, grid.nlat);
    for (const { index, radians } of bands.flatMap(({ latitudes }) => latitudes))
      total.set(index, grid.areas[index] * sum(grid.longitudes.map((lon) => field(cursor.at(lon, radians, 0)))));
    mean = total.agree() / (grid.nlon * sum(grid.areas));
  });
  return mean;
}

/** Of a spectral field on one level. All ranks must ask together. */
export function meanOf({ wavenumbers: [first], communicator }: Sphere, field: SpectralField, level = 0): number {
  return globalMaximum(communicator, first?.m === 0 ? field.mean(first, level) : Number.NEGATIVE_INFINITY);
}
