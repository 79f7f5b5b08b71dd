// Archives on pressure levels may leave out what lies under the ground.

import { log, pow } from "../../base/math.js";
import type { Quantity } from "./units.js";

/** d ln T / d ln p for 6.5 K/km, with which the reanalyses extend their temperatures. */
export const LAPSE_EXPONENT = 0.19;

/** A value at p[k], from those on the level above and on the one above that, which is NaN if there is none. */
export function extension(
  quantity: Quantity,
  p: readonly number[],
  k: number,
): (above: number, higher: number) => number {
  if (quantity === "temperature") {
    const warming = pow(p[k] / p[k - 1], LAPSE_EXPONENT);
    return (above) => above * warming;
  }
  if (quantity !== "height") return (above) => above;
  const slope = log(p[k] / p[k - 1]) / log(p[k - 1] / p[k - 2]);
  return (above, higher) => above + slope * (above - higher);
}

/** Fills what no level above could, from the edges inward, with the mean of the neighbours. */
export function fillSideways(level: Float64Array, nlon: number): void {
  const neighbours = (at: number): number[] => {
    const start = at - (at % nlon);
    return [at - nlon, at + nlon, start + ((at + 1) % nlon), start + ((at + nlon - 1) % nlon)].filter((each) =>
      Number.isFinite(level[each]),
    );
  };
  const mean = (at: number): number =>
    neighbours(at).reduce((total, each, _, all) => total + level[each] / all.length, 0);
  if (!level.some(Number.isNaN)) return;
  const gaps = [...level.keys()].filter((at) => Number.isNaN(level[at]));
  for (
    let open = gaps;
    open.length > 0 && open.length < level.length;
    open = open.filter((at) => Number.isNaN(level[at]))
  ) {
    const edge = open.filter((at) => neighbours(at).length > 0).map((at) => [at, mean(at)]);
    for (const [at, value] of edge) level[at] = value;
  }
  // Smooths the seams where the edges met.
  for (let pass = 0; pass < 20; pass++) for (const at of gaps) level[at] = mean(at);
}
