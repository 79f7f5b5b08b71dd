import { max, min, points, type Row } from "../../../kernels/language.js";
import type { Layer } from "./geometry.kernel.js";
import { type Gas, saturationPressure } from "./water.kernel.js";

export interface MoistLevel extends Layer {
  readonly temp: Row;
  readonly q: Row;
  readonly dT: Row;
  readonly dq: Row;
  readonly relative: Row;
}

/** One Newton step to saturation, from the state that the rates so far would give. `falling` is in kg/m². */
export function condense(falling: Row, air: MoistLevel, span: number, reevaporates: number, gas: Gas): void {
  const warming = gas.latentHeat / gas.heatCapacity;
  // Short loops let the processor overlap their points.
  for (const i of points(falling)) air.relative[i] = saturationPressure(air.temp[i] + span * air.dT[i], gas);
  for (const i of points(falling)) {
    const [temp, q] = [air.temp[i] + span * air.dT[i], air.q[i] + span * air.dq[i]];
    const e = air.relative[i];
    // Hot, thin air cannot saturate.
    const overDry = 1 / max(gas.epsilon * e, air.p[i] - (1 - gas.epsilon) * e);
    const saturated = gas.epsilon * e * overDry;
    const slope = (saturated * air.p[i] * overDry * (gas.latentHeat / gas.vapourConstant)) / (temp * temp);
    const change = min((saturated - q) / (1 + warming * slope), (reevaporates * falling[i]) / air.mass[i]);
    falling[i] = max(0, falling[i] - air.mass[i] * change);
    air.dq[i] += change * (1 / span);
    air.dT[i] -= change * (warming / span);
    air.relative[i] = max(0, q + change) / (saturated - warming * change * slope);
  }
}

export function addFallen(precipitation: Row, falling: Row, span: number): void {
  for (const i of points(falling)) precipitation[i] += falling[i] * (1 / span);
}
