import { max, min, points, type Row, scratchRow } from "../../../kernels/language.js";
import { type AirLevel, type Gas, saturationPressure } from "./air.kernel.js";

/** One Newton step to saturation, from the state that the rates so far would give. `falling` is in kg/m². */
export function condense(
  falling: Row,
  air: AirLevel,
  relative: Row,
  span: number,
  reevaporates: number,
  gas: Gas,
): void {
  const warming = gas.latentHeat / gas.heatCapacity;
  // Short loops let the processor overlap their points.
  const saturation = scratchRow(falling);
  for (const i of points(falling)) saturation[i] = saturationPressure(air.temp[i] + span * air.dT[i], gas);
  for (const i of points(falling)) {
    const [temp, q] = [air.temp[i] + span * air.dT[i], air.q[i] + span * air.dq[i]];
    const e = saturation[i];
    // Hot, thin air cannot saturate.
    const overDry = 1 / max(gas.epsilon * e, air.p[i] - (1 - gas.epsilon) * e);
    const saturated = gas.epsilon * e * overDry;
    const slope = (saturated * air.p[i] * overDry * (gas.latentHeat / gas.vapourConstant)) / (temp * temp);
    const change = min((saturated - q) / (1 + warming * slope), (reevaporates * falling[i]) / air.mass[i]);
    falling[i] = max(0, falling[i] - air.mass[i] * change);
    air.dq[i] += change * (1 / span);
    air.dT[i] -= change * (warming / span);
    relative[i] = max(0, q + change) / (saturated - warming * change * slope);
  }
}

export function addFallen(precipitation: Row, falling: Row, span: number): void {
  for (const i of points(falling)) precipitation[i] += falling[i] * (1 / span);
}
