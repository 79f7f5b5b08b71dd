import type { Grid } from "./grid.js";

/** Two neighbours along an axis, and the share of the second. */
type Bracket = readonly [first: number, second: number, share: number];

/** Beyond the last latitude a field stays as it is there. */
function latitudesAround({ latitudes, nlat }: Grid, lat: number): Bracket {
  const south = latitudes.findIndex((each) => each < lat);
  if (south <= 0) return south < 0 ? [nlat - 1, nlat - 1, 0] : [0, 0, 0];
  return [south - 1, south, (latitudes[south - 1] - lat) / (latitudes[south - 1] - latitudes[south])];
}

/**
 * A field of [latitude][longitude] on another grid. Bilinear interpolation keeps it within its bounds. A field of whole
 * numbers is a mask or a list of classes, and takes the nearest point's value.
 */
export function regridded(values: Float64Array, from: Grid, to: Grid): ArrayLike<number> {
  if (from.nlon === to.nlon) return values;
  const isMask = values.every(Number.isInteger);
  const between = ([first, second, share]: Bracket, at: (index: number) => number): number =>
    at(first) + (isMask ? Math.round(share) : share) * (at(second) - at(first));
  const longitudes = to.longitudes.map((_, i): Bracket => {
    const place = (i * from.nlon) / to.nlon;
    return [Math.floor(place), (Math.floor(place) + 1) % from.nlon, place % 1];
  });
  return to.latitudes.flatMap((lat) => {
    const lines = latitudesAround(from, lat);
    return longitudes.map((along) => between(lines, (line) => between(along, (i) => values[line * from.nlon + i])));
  });
}
