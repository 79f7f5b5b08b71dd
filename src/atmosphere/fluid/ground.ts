import { expm1 } from "../../base/math.js";
import { globalMaximum } from "../../decomp/collectives.js";
import type { ByDegree } from "../../kernels/language.js";
import type { Core } from "./equation-set.js";

/** All ranks must ask together. */
export function isFlat({ sphere, ground, groundMoves }: Core): boolean {
  return (
    !groundMoves && globalMaximum(sphere.communicator, ground.table.values.some((value) => value !== 0) ? 1 : 0) === 0
  );
}

/** By degree: the share of the ground that orography.smoothing takes away. */
export function smoothedAway({ sphere }: Core, smoothing: number): ByDegree {
  const top = sphere.grid.truncation * (sphere.grid.truncation + 1);
  return sphere.operators.byDegree((n) => -expm1(-smoothing * ((n * (n + 1)) / top) ** 2));
}
