// The mountains and the coasts of a model, as lines on the page.

import { contours } from "d3-contour";
import { extremes, tabulate } from "../../base/arrays.js";
import type { Outline } from "../../engine/page.js";
import { DEGREE, type Grid } from "../../grid/grid.js";
import type { Pair } from "../../plot/frame.js";
import { readField } from "../diagnostics/read-field.js";
import type { Simulation } from "../model/simulation.js";

/** Of the highest ground. */
const HEIGHTS = [1 / 3, 2 / 3];
/** m. Lower ground is round-off. */
const LEAST_HEIGHT = 1e-3;

function isolines(values: Float64Array, { nlon, nlat, latitudes }: Grid, threshold: number): Pair[][] {
  // With the first meridian again at the end. d3 closes its rings along the border, and those parts are cut out.
  const closed = tabulate(
    (nlon + 1) * nlat,
    (at) => values[Math.floor(at / (nlon + 1)) * nlon + ((at % (nlon + 1)) % nlon)],
  );
  const rings = contours()
    .size([nlon + 1, nlat])
    .contour(closed, threshold)
    .coordinates.flat();
  const lines: Pair[][] = [];
  for (const ring of rings) {
    lines.push([]);
    for (const [i, j] of ring.map((point) => point.map((place) => place - 0.5))) {
      const north = Math.floor(j);
      if (i < 0 || i > nlon || j < 0 || j > nlat - 1) lines.push([]);
      else {
        const lat = latitudes[north] + (j - north) * (latitudes[Math.ceil(j)] - latitudes[north]);
        lines[lines.length - 1].push([(360 * i) / nlon, lat / DEGREE]);
      }
    }
  }
  return lines.filter(({ length }) => length > 1);
}

export function outlinesOf({ fluid, leapfrog }: Simulation): Outline[] {
  const { grid } = fluid.core.sphere;
  const read = (name: string): Float64Array | undefined =>
    name in fluid.fields ? readField(fluid, name, leapfrog.time) : undefined;
  const [ground, land] = [read("orography"), read("land_fraction")];
  const top = ground ? extremes(ground)[1] : 0;
  const mountains = ground && top > LEAST_HEIGHT ? HEIGHTS.flatMap((share) => isolines(ground, grid, share * top)) : [];
  const coasts = land ? isolines(land, grid, 0.5) : [];
  return [
    ...coasts.map((points) => ({ points, isCoast: true })),
    ...mountains.map((points) => ({ points, isCoast: false })),
  ];
}
