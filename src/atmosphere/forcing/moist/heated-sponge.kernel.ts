import { max, points, type Row } from "../../../kernels/language.js";
import { greatestAlong, greatestOfLatitudes } from "../../../kernels/rows.kernel.js";
import { addFriction, type WindLevel } from "./friction.kernel.js";

/** Returns more than 0 if any of the level lies in the sponge. */
export function spongeFriction(
  air: WindLevel,
  p: Row,
  bottom: number,
  topRate: number,
  span: number,
  heatCapacity: number,
): number {
  for (const i of points(p)) {
    const depth = max(0, 1 - p[i] * (1 / bottom));
    addFriction(air, i, -topRate * depth * depth * air.u[i], -topRate * depth * depth * air.v[i], span, heatCapacity);
  }
  return greatestOfLatitudes(greatestAlong(p, (i) => bottom - p[i]));
}
