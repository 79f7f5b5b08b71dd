import { sum } from "../../base/arrays.js";
import { DEGREE } from "../../grid/grid.js";
import type { Geometry, Stagger } from "../mesh/geometry.js";
import type { Point } from "./experiment.js";

/** The one point that an experiment's functions are given, moved over the mesh. */
export class Cursor {
  time = 0;
  /** Whether a function has asked for the time. One that has not, at any point, is steady. */
  wasTimeRead = false;
  private readonly point: { -readonly [Key in keyof Point]: number };
  private readonly heights: number[];

  constructor(
    private readonly geometry: Geometry,
    thicknesses: readonly number[],
  ) {
    this.heights = thicknesses.map((own, k) => -sum(thicknesses.slice(0, k)) - own / 2);
    const readTime = (): number => {
      this.wasTimeRead = true;
      return this.time;
    };
    const place: Partial<Point> = geometry.isPlane ? { x: 0, y: 0 } : { lon: 0, lat: 0 };
    this.point = Object.defineProperty({ ...place, z: 0, level: 0, time: 0 }, "time", {
      get: readTime,
      enumerable: true,
    }) as Point;
  }

  at(stagger: Stagger, i: number, j: number, k = 0): Point {
    const { point, geometry } = this;
    const x = geometry.x(i + stagger[0], j + stagger[1]);
    const y = geometry.y(i + stagger[0], j + stagger[1]);
    if (geometry.isPlane) {
      point.x = x;
      point.y = y;
    } else {
      point.lon = x * DEGREE;
      point.lat = y * DEGREE;
    }
    point.z = this.heights[k];
    point.level = k;
    return point;
  }
}

/** In the units of the domain's size. */
export function coordinatesOf({ x, y, lon, lat }: Point): [number, number] {
  return x === undefined ? [lon / DEGREE, lat / DEGREE] : [x, y];
}
