import { type Int, type Lanes, max, points } from "../../../kernels/language.js";
import { greatestAlong, greatestOfLatitudes } from "../../../kernels/rows.kernel.js";
import type { AirLevel, Gas } from "./air.kernel.js";

/** Adds an acceleration, and as heat the kinetic energy that it takes from the wind over the span. */
export function addFriction(air: AirLevel, i: Int, du: Lanes, dv: Lanes, span: number, gas: Gas): void {
  air.du[i] += du;
  air.dv[i] += dv;
  air.dT[i] -= ((air.u[i] + 0.5 * span * du) * du + (air.v[i] + 0.5 * span * dv) * dv) * (1 / gas.heatCapacity);
}

/** Returns more than 0 if any of the level lies in the sponge. */
export function spongeFriction(air: AirLevel, bottom: number, topRate: number, span: number, gas: Gas): number {
  const { p } = air;
  for (const i of points(p)) {
    const depth = max(0, 1 - p[i] * (1 / bottom));
    addFriction(air, i, -topRate * depth * depth * air.u[i], -topRate * depth * depth * air.v[i], span, gas);
  }
  return greatestOfLatitudes(greatestAlong(p, (i) => bottom - p[i]));
}
