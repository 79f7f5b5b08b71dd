// A column of moist air, as Frierson, Held and Zurita-Gotor (2006, J. Atmos. Sci. 63, 2548) have it: no ice and no cloud.

import type { LayerShape } from "../../../grid/levels.js";
import { exp, log } from "../../../kernels/functions.kernel.js";
import { type Int, type Lanes, max, points, type Row, scratchRow } from "../../../kernels/language.js";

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
  return 610.78 * exp(max(-60, (gas.latentHeat / gas.vapourConstant) * (1 / 273.16 - 1 / temp)));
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

/** A level lies at ln p₊ − α, so at the share exp(−α) of the pressure at its layer's bottom. */
export interface LevelPlace extends LayerShape {
  readonly share: number;
}

/** The hydrostatic equation. `logPressure` is that of the bottom on entry, and of the top on return. */
export function riseThroughLayer(
  layer: AirLevel,
  top: Interface,
  bottom: Interface,
  logPressure: Row,
  shape: LevelPlace,
  gas: Gas,
): void {
  const rise = (i: Int, depth: Lanes, alpha: Lanes, share: Lanes): void => {
    const scaleHeight = (gas.gasConstant / gas.gravity) * layer.temp[i];
    layer.logP[i] = logPressure[i] - alpha;
    layer.p[i] = bottom.p[i] * share;
    layer.mass[i] = (bottom.p[i] - top.p[i]) * (1 / gas.gravity);
    layer.z[i] = bottom.z[i] + scaleHeight * alpha;
    top.z[i] = bottom.z[i] + scaleHeight * depth;
    logPressure[i] -= depth;
  };
  if (shape.isRigid) {
    for (const i of points(logPressure)) rise(i, shape.logRatio, shape.alpha, shape.share);
  } else {
    // Short loops let the processor overlap their points.
    const depth = scratchRow(logPressure);
    for (const i of points(depth)) depth[i] = log(bottom.p[i] / top.p[i]);
    for (const i of points(depth)) {
      const alpha = 1 - (top.p[i] * depth[i]) / (bottom.p[i] - top.p[i]);
      rise(i, depth[i], alpha, exp(-alpha));
    }
  }
}
