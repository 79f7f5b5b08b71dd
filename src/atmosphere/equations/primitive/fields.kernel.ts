import { points, type Row } from "../../../kernels/language.js";

/** On pressure levels: the mean of ω at the two half levels. `top` goes from the upper to the lower. */
export function isobaricOmega(out: Row, top: Row, divergence: Row, thickness: number): void {
  for (const i of points(out)) {
    out[i] = top[i] - (thickness * divergence[i]) / 2;
    top[i] -= thickness * divergence[i];
  }
}
