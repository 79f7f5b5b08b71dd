import type { Forcing } from "../fluid/experiment.js";
import { DAY } from "../grid/planet.js";

/** Drag above σ = `sigma`, growing as a square to 1/`days` at the top (Polvani and Kushner 2002). */
export function sponge({ days, sigma: bottom }: { days: number; sigma: number }): Forcing {
  return { steady: true, zonal: true, drag: ({ sigma }) => Math.max(0, 1 - sigma / bottom) ** 2 / (days * DAY) };
}
