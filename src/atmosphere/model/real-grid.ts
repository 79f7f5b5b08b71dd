// A module may hold tables on the job's grid, so whatever stands in for that grid borrows its points.

import { nearestIndex, remembered } from "../../base/arrays.js";
import type { Grid } from "../../grid/grid.js";
import type { Field, Physics, Point } from "../fluid/experiment.js";

/** Returns a function that moves a point to the nearest one of the grid. */
export function nearestPointOf({ latitudes, longitudes, nlon }: Grid): (point: Point) => Point {
  const latitude = remembered((lat) => latitudes[nearestIndex(latitudes, lat)]);
  return ({ lon, lat, p, sigma, level, time }) => ({
    lon: longitudes[Math.round((lon * nlon) / (2 * Math.PI)) % nlon],
    lat: latitude(lat),
    p,
    sigma,
    level,
    time,
  });
}

/** An initial state or a forcing, with each of its fields taken at the moved point. */
export function takenAt<T extends object>(move: (point: Point) => Point, fields: T): T {
  const entries = Object.entries(fields).map(([name, value]) => {
    if (value instanceof Function) return [name, ((point) => value(move(point))) satisfies Field];
    return [name, value instanceof Object ? takenAt(move, value) : value];
  });
  return Object.fromEntries(entries);
}

export function physicsAt(move: (point: Point) => Point, physics: Physics): Physics {
  return {
    ...physics,
    surface: physics.surface && takenAt(move, physics.surface),
    tendencies(column, rate) {
      const { lon, lat } = move({ lon: column.lon, lat: column.lat, p: 0, sigma: 0, level: 0, time: 0 });
      physics.tendencies(Object.assign(column, { lon, lat }), rate);
    },
  };
}
