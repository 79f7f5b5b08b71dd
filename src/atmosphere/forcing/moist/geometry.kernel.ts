import { exp, log } from "../../../kernels/functions.kernel.js";
import { max, points, type Row } from "../../../kernels/language.js";
import type { Gas } from "./water.kernel.js";

/** A full level lies at the mean of ln p over its layer. Heights are above the ground. */
export interface Layer {
  readonly p: Row;
  readonly logP: Row;
  readonly z: Row;
  /** Δp/g */
  readonly mass: Row;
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

/** `logPressure` goes from the layer's bottom to its top. */
export function riseThroughLayer(
  layer: Layer,
  top: Interface,
  bottom: Interface,
  logPressure: Row,
  temp: Row,
  gas: Gas,
): void {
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
