import type { Grid, Ring } from "../grid/grid.js";
import type { Levels } from "../grid/levels.js";
import type { Point } from "./experiment.js";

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

  /** Moves to the ground at the index-th value of a ring's row. */
  onGround(ring: Ring, index: number, ps: number = this.levels.surface): this {
    this.lon = this.grid.longitudes[index >> 1];
    this.lat = index & 1 ? -this.grid.latitudes[ring.index] : this.grid.latitudes[ring.index];
    this.level = this.levels.count - 1;
    this.p = ps;
    this.sigma = 1;
    return this;
  }

  onLevel(ring: Ring, index: number, level: number, ps: number = this.levels.surface): this {
    this.onGround(ring, index, ps);
    this.level = level;
    this.p = this.levels.full(level, ps);
    this.sigma = this.levels.sigma(level, ps);
    return this;
  }
}
