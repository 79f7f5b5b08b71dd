// Cubic interpolation from a file's grid, or its mean over a box, as weights along each axis.

import { tabulate } from "../../base/arrays.js";
import { cubicWeights, rowsOverPoles } from "../../grid/lattice.js";
import type { SortedAxis } from "./axes.js";

/** Radians. */
export interface TargetPoints {
  readonly latitudes: readonly number[];
  readonly longitudes: readonly number[];
  /** The values are means over boxes this wide, so that finer detail does not alias. */
  readonly boxWidth?: number;
}

/** Weights by index in the file. */
export type Interpolant = Map<number, number>;

/** Evenly through the box, about as many as the file has points in it. */
function offsetsIn(width: number, spacing: number): number[] {
  const count = Math.max(1, Math.round(width / spacing));
  return tabulate(count, (i) => width * ((i + 0.5) / count - 0.5));
}

function addWeight(stencil: Interpolant, index: number, weight: number): void {
  // A point that lies on the file's grid takes nothing from a gap beside it.
  if (weight !== 0) stencil.set(index, (stencil.get(index) ?? 0) + weight);
}

/** For each longitude of the target, moved by `shift`. */
export function alongLongitudes({ values, indices }: SortedAxis, target: TargetPoints, shift: number): Interpolant[] {
  const spacing = (2 * Math.PI) / values.length;
  const offsets = offsetsIn(target.boxWidth ?? 0, spacing);
  return target.longitudes.map((lon) => {
    const stencil: Interpolant = new Map();
    for (const offset of offsets) {
      const position = (lon + shift + offset - values[0]) / spacing;
      const west = Math.floor(position);
      for (const [i, weight] of cubicWeights([-1, 0, 1, 2], 0, position - west).entries())
        addWeight(stencil, indices[(west - 1 + i + 4 * values.length) % values.length], weight / offsets.length);
    }
    return stencil;
  });
}

/** For each latitude of the target: the rows on its own side of the pole, and those across it. */
export function alongLatitudes({ values, indices }: SortedAxis, target: TargetPoints): [Interpolant, Interpolant][] {
  const rows = rowsOverPoles(values);
  const nodes = rows.map(({ lat }) => lat);
  const offsets = offsetsIn(target.boxWidth ?? 0, Math.PI / values.length);
  return target.latitudes.map((lat) => {
    const sides: [Interpolant, Interpolant] = [new Map(), new Map()];
    let first = Math.max(0, nodes.findIndex((node) => node > lat + offsets[0]) - 2);
    for (const offset of offsets) {
      while (first < rows.length - 4 && nodes[first + 2] <= lat + offset) first++;
      for (const [j, weight] of cubicWeights(nodes, first, lat + offset).entries())
        addWeight(sides[Number(rows[first + j].across)], indices[rows[first + j].index], weight / offsets.length);
    }
    return sides;
  });
}
