// A column of moist air, as Frierson, Held and Zurita-Gotor (2006, J. Atmos. Sci. 63, 2548) have it: no ice and no cloud.

import { exp, log } from "../../../kernels/functions.kernel.js";
import { type Lanes, max, points, type Row, scratchRow } from "../../../kernels/language.js";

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

/**
 * The hydrostatic equation. With d = ln(p_bottom/p_top), the level lies at ln p_bottom − α, where α = 1 − d p_top/Δp.
 * `logPressure` is that of the bottom on entry, and of the top on return.
 */
export function riseThroughLayer(layer: AirLevel, top: Interface, bottom: Interface, logPressure: Row, gas: Gas): void {
  const { temp } = layer;
  const [depth, alpha] = [scratchRow(temp), scratchRow(temp)];
  // Short loops let the processor overlap their points.
  for (const i of points(temp)) depth[i] = log(bottom.p[i] / max(1e-20, top.p[i]));
  for (const i of points(temp)) {
    const thickness = bottom.p[i] - top.p[i];
    const scaleHeight = (gas.gasConstant / gas.gravity) * temp[i];
    alpha[i] = 1 - (top.p[i] * depth[i]) / thickness;
    layer.logP[i] = logPressure[i] - alpha[i];
    layer.mass[i] = thickness * (1 / gas.gravity);
    layer.z[i] = bottom.z[i] + scaleHeight * alpha[i];
    top.z[i] = bottom.z[i] + scaleHeight * depth[i];
    logPressure[i] -= depth[i];
  }
  for (const i of points(temp)) layer.p[i] = bottom.p[i] * exp(-alpha[i]);
}
