// A column of moist air, as Frierson, Held and Zurita-Gotor (2006, J. Atmos. Sci. 63, 2548) have it: no ice and no cloud.

import { exp, log } from "../../../kernels/functions.kernel.js";
import { type Lanes, max, points, type Row } from "../../../kernels/language.js";

/** In SI units. */
export interface Gas {
  readonly gravity: number;
  readonly gasConstant: number;
  readonly kappa: number;
  readonly heatCapacity: number;
  readonly vapourConstant: number;
  readonly latentHeat: number;
  /** ε = R/R_v */
  readonly epsilon: number;
}

/** Pa, by Clausius and Clapeyron with a constant latent heat. */
export function saturationPressure(temp: Lanes, gas: Gas): Lanes {
  return 610.78 * exp((gas.latentHeat / gas.vapourConstant) * (1 / 273.16 - 1 / temp));
}

/** A layer's state and its rates so far. Its level lies at the mean of ln p, and heights are above the ground. */
export interface AirLevel {
  readonly p: Row;
  readonly logP: Row;
  readonly z: Row;
  /** Δp/g */
  readonly mass: Row;
  readonly u: Row;
  readonly v: Row;
  readonly temp: Row;
  readonly q: Row;
  readonly du: Row;
  readonly dv: Row;
  readonly dT: Row;
  readonly dq: Row;
}

export interface Interface {
  readonly p: Row;
  readonly z: Row;
}

export function startAtGround(logPressure: Row, { p, z }: Interface): void {
  for (const i of points(p)) {
    logPressure[i] = log(p[i]);
    z[i] = 0;
  }
}

/** The hydrostatic equation. `logPressure` is that of the bottom on entry, and of the top on return. */
export function riseThroughLayer(layer: AirLevel, top: Interface, bottom: Interface, logPressure: Row, gas: Gas): void {
  const { temp } = layer;
  // Short loops let the processor overlap their points.
  for (const i of points(temp)) top.z[i] = log(max(1e-300, top.p[i]));
  for (const i of points(temp)) {
    const logTop = top.z[i];
    const thickness = bottom.p[i] - top.p[i];
    const logP = (bottom.p[i] * logPressure[i] - top.p[i] * logTop) / thickness - 1;
    const scaleHeight = (gas.gasConstant / gas.gravity) * temp[i];
    layer.logP[i] = logP;
    layer.mass[i] = thickness * (1 / gas.gravity);
    layer.z[i] = bottom.z[i] + scaleHeight * (logPressure[i] - logP);
    top.z[i] = bottom.z[i] + scaleHeight * (logPressure[i] - logTop);
    logPressure[i] = logTop;
  }
  for (const i of points(temp)) layer.p[i] = exp(layer.logP[i]);
}
