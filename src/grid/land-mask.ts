// The share of each cell that is land, from Natural Earth's coastlines at 1:110 million.

import { mesh } from "topojson-client";
import { tabulate } from "../base/arrays.js";
import { sin } from "../base/math.js";
import { DEGREE, type Grid } from "./grid.js";

/** Meridians in a cell. Along each, the land is measured exactly. */
const MERIDIANS = 8;

/** By meridian: the sines of the latitudes at which it crosses a coast. Lines are in degrees. */
function crossings(lines: readonly number[][][], count: number): number[][] {
  const found = tabulate(count, (): number[] => []);
  // In meridians, the first of which lies at the western side of the cell at longitude 0.
  const placeOf = (lon: number): number => (lon * count) / 360 + (MERIDIANS - 1) / 2;
  for (const line of lines) {
    for (const [index, [lon, lat]] of line.slice(1).entries()) {
      const [lonBefore, latBefore] = line[index];
      const [from, to] = [placeOf(lonBefore), placeOf(lon - 360 * Math.round((lon - lonBefore) / 360))];
      for (let at = Math.ceil(Math.min(from, to)); at < Math.max(from, to); at++)
        found[(at + count) % count].push(sin(DEGREE * (latBefore + ((lat - latBefore) * (at - from)) / (to - from))));
    }
  }
  return found;
}

/** [latitude][longitude]. The north pole is sea, and on the way south each coast changes sea to land or back. */
export async function earthLand({ nlon, nlat, areas }: Pick<Grid, "nlon" | "nlat" | "areas">): Promise<Float64Array> {
  const { default: world } = await import("world-atlas/land-110m.json", { with: { type: "json" } });
  const { coordinates } = mesh(world as unknown as Parameters<typeof mesh>[0]);
  const shares = new Float64Array(nlat * nlon);
  for (const [meridian, sines] of crossings(coordinates, MERIDIANS * nlon).entries()) {
    const coasts = [...sines.sort((a, b) => b - a), -1];
    for (let line = 0, north = 1; line < nlat; north -= 2 * areas[line++]) {
      const south = north - 2 * areas[line];
      for (let i = 0; i + 1 < coasts.length; i += 2) {
        const overlap = Math.max(0, Math.min(north, coasts[i]) - Math.max(south, coasts[i + 1]));
        shares[line * nlon + Math.floor(meridian / MERIDIANS)] += overlap / (north - south) / MERIDIANS;
      }
    }
  }
  // Drops the round-off, so that an inland cell has no sea.
  return shares.map((share) => Math.round(1e6 * share) / 1e6);
}
