import { cos, sin } from "../../base/math.js";
import type { Field } from "../fluid/experiment.js";

/** The sine of the latitude about an axis that leans by α from the pole toward longitude 180°. */
export function tiltedSine(lon: number, lat: number, alpha: number): number {
  return sin(lat) * cos(alpha) - cos(lon) * cos(lat) * sin(alpha);
}

/** Flow around that axis. `speed` is the wind over the cosine of the tilted latitude; the axis may drift west. */
export function tiltedWind(alpha: number, speed: (sine: number) => number, drift = 0): { u: Field; v: Field } {
  return {
    u({ lon, lat, time }) {
      const turned = lon + drift * time;
      const shape = cos(lat) * cos(alpha) + sin(lat) * cos(turned) * sin(alpha);
      return speed(tiltedSine(turned, lat, alpha)) * shape;
    },
    v({ lon, lat, time }) {
      const turned = lon + drift * time;
      return -speed(tiltedSine(turned, lat, alpha)) * sin(turned) * sin(alpha);
    },
  };
}
