import { createRequire } from "node:module";
import type { GeoPermissibleObjects } from "d3-geo";
import { mesh } from "topojson-client";

/** Natural Earth's, at 1:50 million if `isFine`, and else at 1:110 million. */
export function readCoastlines(isFine: boolean): GeoPermissibleObjects {
  return mesh(createRequire(import.meta.url)(`world-atlas/land-${isFine ? 50 : 110}m.json`));
}
