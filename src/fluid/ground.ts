import { globalMaximum } from "../decomp/collectives.js";
import type { Core } from "./equation-set.js";

/** All ranks must ask together. */
export function isFlat({ sphere, ground }: Core): boolean {
  return globalMaximum(sphere.communicator, ground.table.values.some((value) => value !== 0) ? 1 : 0) === 0;
}
