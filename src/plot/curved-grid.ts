// A grid with a displaced pole is drawn through a regular one, twice as fine, onto which it is interpolated.

import { sum, tabulate } from "../base/arrays.js";
import type { Dataset } from "../base/dataset.js";
import { DEGREE, unitVector } from "../grid/grid.js";

export interface Regridding {
  /** Rising, in degrees. */
  readonly lon: number[];
  readonly lat: number[];
  /** A point is missing where its nearest cell is. */
  from(values: Float64Array): Float64Array;
}

const known = new WeakMap<Dataset, Regridding>();

const dot = (a: number[], b: number[]): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const minus = (a: number[], b: number[]): number[] => a.map((part, n) => part - b[n]);

const vectorOf = (lon: number, lat: number): number[] => unitVector(lon * DEGREE, lat * DEGREE);

function regridded(lons: ArrayLike<number>, lats: ArrayLike<number>, [ny, nx]: readonly number[]): Regridding {
  const centres = tabulate(nx * ny, (cell) => vectorOf(lons[cell], lats[cell]));
  const beside = (cell: number, di: number, dj: number): number =>
    Math.max(0, Math.min(ny - 1, Math.floor(cell / nx) + dj)) * nx + ((cell + di + nx) % nx);
  const south = Math.max(-90, lats[0] - (lats[nx] - lats[0]) / 2);
  const lon = tabulate(2 * nx, (i) => (180 * (i + 0.5)) / nx);
  const lat = tabulate(2 * ny, (j) => south + ((90 - south) * (j + 0.5)) / (2 * ny));
  const stencils: (readonly [cell: number, weight: number])[][] = [];
  for (let at = 0; at < lon.length * lat.length; at++) {
    const point = vectorOf(lon[at % lon.length], lat[Math.floor(at / lon.length)]);
    // Each search goes downhill from the cell of the point to the south.
    let [best, from] = [stencils[at - lon.length]?.[0][0] ?? 0, -1];
    while (best !== from) {
      from = best;
      for (const di of [-1, 0, 1])
        for (const dj of [-1, 0, 1])
          if (dot(point, centres[beside(from, di, dj)]) > dot(point, centres[best])) best = beside(from, di, dj);
    }
    const [a, b] = [
      [1, 0],
      [0, 1],
    ].map(([di, dj]) => {
      const chord = minus(centres[beside(best, di, dj)], centres[beside(best, -di, -dj)]);
      return Math.max(-0.5, Math.min(0.5, (2 * dot(minus(point, centres[best]), chord)) / dot(chord, chord) || 0));
    });
    const share = (step: number, offset: number): number => (step ? Math.abs(offset) : 1 - Math.abs(offset));
    stencils.push(
      [0, 1].flatMap((di) =>
        [0, 1].map((dj) => [beside(best, di * Math.sign(a), dj * Math.sign(b)), share(di, a) * share(dj, b)] as const),
      ),
    );
  }
  const from = (values: Float64Array): Float64Array =>
    Float64Array.from(stencils, (stencil) => {
      const own = values[stencil[0][0]];
      return own + sum(stencil.map(([cell, weight]) => weight * (values[cell] - own) || 0));
    });
  return { lon, lat, from };
}

/** Nothing for a file whose rows are parallels. */
export function regriddingOf(dataset: Dataset): Regridding | undefined {
  const [lon, lat] = [dataset.variables.get("lon"), dataset.variables.get("lat")];
  if (!lon || lat?.shape.length !== 2) return undefined;
  if (!known.has(dataset)) known.set(dataset, regridded(lon.read(), lat.read(), lat.shape));
  return known.get(dataset);
}
