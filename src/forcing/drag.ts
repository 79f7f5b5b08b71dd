import type { Forcing } from "../fluid/experiment.js";
import { DAY } from "../grid/planet.js";

/** 0 above σ = top, rising linearly to 1 at the ground. */
export function boundaryLayer(sigma: number, top: number): number {
  return Math.max(0, (sigma - top) / (1 - top));
}

/** Rayleigh friction with an e-folding time in days: everywhere, or in the boundary layer under σ = `sigma`. */
export function drag({ days, sigma: top }: { days: number; sigma?: number }): Forcing {
  const rate = 1 / (days * DAY);
  return {
    steady: true,
    zonal: true,
    drag: ({ sigma }) => (top === undefined ? rate : rate * boundaryLayer(sigma, top)),
  };
}
