import { sin } from "../base/math.js";
import type { Field, Forcing } from "../fluid/experiment.js";
import { DAY } from "../grid/planet.js";

/** Newtonian relaxation of height or temperature to a steady target, with an e-folding time in days. */
export function relaxation(days: number, target: Field, zonal: boolean): Forcing {
  return { steady: true, zonal, rate: () => 1 / (days * DAY), target };
}

/** A target with a global mean, and the equator `contrast` above the poles. */
export function equatorToPole(mean: number, contrast: number): Field {
  return ({ lat }) => mean + contrast * (1 / 3 - sin(lat) ** 2);
}
