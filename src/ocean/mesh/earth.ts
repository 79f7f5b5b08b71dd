// The Earth's land on any mesh of the sphere, from its coastlines.

import { tabulate } from "../../base/arrays.js";
import { sin } from "../../base/math.js";
import { DEGREE } from "../../grid/grid.js";
import { earthLand } from "../../grid/land-mask.js";
import { type Geometry, spansOf } from "./geometry.js";

const [NLON, NLAT] = [360, 180];
/** Points along each side of a cell. */
const SAMPLES = 8;
/** From Mexico to Colombia, as longitude and latitude. A cell that this line crosses is land, however little of it is. */
const ISTHMUS = [
  [-100, 20],
  [-90, 15],
  [-84, 10],
  [-79.5, 9],
  [-75, 6],
];

function isOnIsthmus(lon: number, lat: number, reach: number): boolean {
  const east = lon - 360 * Math.round(lon / 360);
  return ISTHMUS.slice(1).some(([bx, by], n) => {
    const [ax, ay] = ISTHMUS[n];
    return (
      east >= ax - reach && east <= bx + reach && Math.abs(ay + ((east - ax) * (by - ay)) / (bx - ax) - lat) <= reach
    );
  });
}

/** Whether a cell is mostly land. */
export async function earthMask(geometry: Geometry): Promise<(i: number, j: number) => boolean> {
  const areas = tabulate(NLAT, (line) => (sin((90 - line) * DEGREE) - sin((89 - line) * DEGREE)) / 2);
  const shares = await earthLand({ nlon: NLON, nlat: NLAT, areas });
  return (i, j) => {
    const [lon, lat] = [geometry.x, geometry.y].map((of) => of(i + 0.5, j + 0.5));
    const [lonSides, latSides] = spansOf(geometry, i + 0.5, j + 0.5);
    const reach = Math.max(Math.abs(lonSides[0]), Math.abs(latSides[1])) / SAMPLES;
    let land = 0;
    for (let n = 0; n < SAMPLES * SAMPLES; n++) {
      const [a, b] = [n % SAMPLES, Math.floor(n / SAMPLES)].map((place) => (place + 0.5) / SAMPLES - 0.5);
      const [east, north] = [lon + a * lonSides[0] + b * lonSides[1], lat + a * latSides[0] + b * latSides[1]];
      if (isOnIsthmus(east, north, reach / 2)) return true;
      land +=
        shares[Math.max(0, Math.min(NLAT - 1, Math.floor(90 - north))) * NLON + ((Math.round(east) + 4 * NLON) % NLON)];
    }
    return land > (SAMPLES * SAMPLES) / 2;
  };
}
