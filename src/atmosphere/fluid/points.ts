import { exp, sin } from "../../base/math.js";
import { DEGREE, type Grid, greatCircle } from "../../grid/grid.js";
import type { Levels } from "../../grid/levels.js";
import type { Band } from "../../transforms/band.js";
import type { Field, Point } from "./experiment.js";

/** A Point that moves over the grid, so that sampling a field allocates nothing. */
export class Cursor implements Point {
  // NaN, not 0, so that V8 stores these as doubles from the start.
  lon = Number.NaN;
  lat = Number.NaN;
  p = Number.NaN;
  sigma = Number.NaN;
  level = 0;
  time = 0;

  constructor(
    private readonly grid: Grid,
    private readonly levels: Levels,
  ) {}

  /** Moves to the ground at a point of a band's row. */
  onGround(band: Band, point: number, ps: number = this.levels.surface): this {
    return this.atGround(this.grid.longitudes[band.longitudeAt(point)], band.latitudeAt(point).radians, ps);
  }

  atGround(lon: number, lat: number, ps: number = this.levels.surface): this {
    this.lon = lon;
    this.lat = lat;
    this.level = this.levels.count - 1;
    this.p = ps;
    this.sigma = 1;
    return this;
  }

  onLevel(band: Band, point: number, level: number, ps?: number): this {
    return this.at(this.grid.longitudes[band.longitudeAt(point)], band.latitudeAt(point).radians, level, ps);
  }

  at(lon: number, lat: number, level: number, ps: number = this.levels.surface): this {
    this.lon = lon;
    this.lat = lat;
    this.level = level;
    this.p = this.levels.full(level, ps);
    this.sigma = this.levels.sigma(level, ps);
    return this;
  }
}

/** The place and the width are in degrees. */
export function gaussian(top: number, centre: { lon: number; lat: number; width: number }): Field {
  const { width } = centre;
  return ({ lon, lat }) =>
    top * exp(-((greatCircle(lon, lat, centre.lon * DEGREE, centre.lat * DEGREE) / (width * DEGREE)) ** 2));
}

/** A field with a global mean, and the equator `contrast` above the poles. */
export function equatorToPole(mean: number, contrast: number): Field {
  return ({ lat }) => mean + contrast * (1 / 3 - sin(lat) ** 2);
}
