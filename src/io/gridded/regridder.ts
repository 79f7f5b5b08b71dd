import type { SortedAxis } from "./axes.js";
import { alongLatitudes, alongLongitudes, type Interpolant, type TargetPoints } from "./stencils.js";

/** Indices in a file. */
export interface IndexRange {
  readonly first: number;
  readonly count: number;
}

/** What the columns of one tile give to a longitude of the target. */
interface Share {
  readonly longitude: number;
  readonly columns: Int32Array;
  readonly weights: Float64Array;
}

function sharesOf(stencils: readonly Interpolant[], { first, count }: IndexRange): Share[] {
  return stencils.flatMap((stencil, longitude) => {
    const inside = [...stencil].filter(([column]) => column >= first && column < first + count);
    const [columns, weights] = [
      Int32Array.from(inside, ([column]) => column - first),
      Float64Array.from(inside, ([, weight]) => weight),
    ];
    return inside.length > 0 ? { longitude, columns, weights } : [];
  });
}

/** Takes a level of a file to the target's grid a row at a time, so that no whole level need be held. */
export class Regridder {
  /** On a row's own side of the pole, and across it. */
  private readonly along: Interpolant[][];
  private readonly shares = new Map<number, Share[][]>();
  /** By side and by row of the file: the lines of the target that it goes into. */
  private readonly uses: Map<number, { line: number; weight: number }[]>[] = [new Map(), new Map()];

  /** A component of the wind changes its sign across a pole. */
  constructor(
    lons: SortedAxis,
    lats: SortedAxis,
    private readonly target: TargetPoints,
    isWind: boolean,
  ) {
    this.along = [0, Math.PI].map((shift) => alongLongitudes(lons, target, shift));
    for (const [line, sides] of alongLatitudes(lats, target).entries()) {
      for (const [side, stencil] of sides.entries()) {
        for (const [row, weight] of stencil)
          this.uses[side].set(row, [
            ...(this.uses[side].get(row) ?? []),
            { line, weight: side && isWind ? -weight : weight },
          ]);
      }
    }
  }

  /** Adds a part of a row to a level that is [latitude][longitude]. */
  add(out: Float64Array, row: number, columns: IndexRange, values: Float64Array): void {
    const sides = this.shares.get(columns.first) ?? this.along.map((stencils) => sharesOf(stencils, columns));
    this.shares.set(columns.first, sides);
    for (const [side, shares] of sides.entries()) {
      const uses = this.uses[side].get(row);
      if (!uses) continue;
      for (const { longitude, columns, weights } of shares) {
        let total = 0;
        for (let i = 0; i < columns.length; i++) total += weights[i] * values[columns[i]];
        for (const { line, weight } of uses) out[line * this.target.longitudes.length + longitude] += weight * total;
      }
    }
  }
}
