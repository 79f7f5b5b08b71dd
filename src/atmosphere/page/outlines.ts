// The mountains and the coasts of a model, as lines on the page.

import { tabulate } from "../../base/arrays.js";
import { isolines, mountainLines } from "../../engine/outlines.js";
import type { Outline } from "../../engine/page.js";
import { DEGREE } from "../../grid/grid.js";
import type { Pair } from "../../plot/frame.js";
import { readField } from "../diagnostics/read-field.js";
import type { Simulation } from "../model/simulation.js";

export function outlinesOf({ fluid, leapfrog }: Simulation): Outline[] {
  const { nlon, nlat, latitudes } = fluid.core.sphere.grid;
  const columns = nlon + 1;
  /** With the first meridian again at the end. */
  const read = (name: string): number[] | undefined => {
    if (!(name in fluid.fields)) return undefined;
    const values = readField(fluid, name, leapfrog.time);
    return tabulate(columns * nlat, (at) => values[Math.floor(at / columns) * nlon + ((at % columns) % nlon)]);
  };
  const inDegrees = ([i, j]: Pair): Pair => {
    const [north, south] = [latitudes[Math.floor(j)], latitudes[Math.ceil(j)]];
    return [(360 * i) / nlon, (north + (j % 1) * (south - north)) / DEGREE];
  };
  const outlined = (lines: Pair[][], isCoast: boolean): Outline[] =>
    lines.map((line) => ({ points: line.map(inDegrees), isCoast }));
  const [ground, land] = [read("orography"), read("land_fraction")];
  return [
    ...(land ? outlined(isolines(land, columns, 0.5), true) : []),
    ...(ground ? outlined(mountainLines(ground, columns), false) : []),
  ];
}
