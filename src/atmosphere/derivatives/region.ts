import { sum } from "../../base/arrays.js";
import { sin } from "../../base/math.js";
import type { TargetRegion } from "../../engine/study.js";
import { DEGREE, type Grid } from "../../grid/grid.js";

function overlap(from: number, to: number, start: number, end: number): number {
  return Math.max(0, Math.min(to, end) - Math.max(from, start));
}

/** The share of each cell that lies in the region, [latitude][longitude]. A cell's area is its Gaussian weight. */
export function sharesIn(
  { areas, nlon, nlat }: Grid,
  [west, east, south, north]: TargetRegion = [0, 360, -90, 90],
): Float64Array {
  const [start, width, spacing] = [
    ((west % 360) + 360) % 360,
    east > west ? east - west : east - west + 360,
    360 / nlon,
  ];
  const alongLongitude = (i: number): number =>
    sum(
      [-360, 0, 360].map((turn) =>
        overlap((i - 0.5) * spacing, (i + 0.5) * spacing, start + turn, start + turn + width),
      ),
    ) / spacing;
  const shares = new Float64Array(nlat * nlon);
  for (let j = 0, top = 1; j < nlat; top -= 2 * areas[j++]) {
    const alongLatitude = overlap(top - 2 * areas[j], top, sin(south * DEGREE), sin(north * DEGREE)) / (2 * areas[j]);
    for (let i = 0; i < nlon; i++) shares[j * nlon + i] = alongLatitude * alongLongitude(i);
  }
  return shares;
}

/** The global mean of a product, of fields that are [latitude][longitude]. */
export function meanOver({ areas, nlon }: Grid, shares: Float64Array, field?: Float64Array): number {
  return sum(shares.map((share, i) => (share * areas[Math.floor(i / nlon)] * (field?.[i] ?? 1)) / nlon));
}

export function regionName(region?: TargetRegion): string {
  if (!region) return "the globe";
  const [west, east, south, north] = region;
  return `longitudes ${west} to ${east}, latitudes ${south} to ${north}`;
}
