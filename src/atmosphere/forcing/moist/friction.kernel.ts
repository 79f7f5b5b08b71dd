import type { Int, Lanes, Row } from "../../../kernels/language.js";

export interface WindLevel {
  readonly u: Row;
  readonly v: Row;
  readonly du: Row;
  readonly dv: Row;
  readonly dT: Row;
}

/** Adds an acceleration, and as heat the kinetic energy that it takes from the wind over the span. */
export function addFriction(air: WindLevel, i: Int, du: Lanes, dv: Lanes, span: number, heatCapacity: number): void {
  air.du[i] += du;
  air.dv[i] += dv;
  air.dT[i] -= ((air.u[i] + 0.5 * span * du) * du + (air.v[i] + 0.5 * span * dv) * dv) * (1 / heatCapacity);
}
