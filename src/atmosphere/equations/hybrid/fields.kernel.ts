import { log } from "../../../kernels/functions.kernel.js";
import { points, type Row } from "../../../kernels/language.js";
import { atLatitudes } from "../../../kernels/rows.kernel.js";
import type { Metric } from "../../../transforms/band.js";
import { dot, type VectorRows, vectorAt } from "../../fluid/advection.kernel.js";
import { type HybridLayer, omegaOverP, outflowOf, withGeometry } from "./hybrid.kernel.js";

export interface SurfaceRows {
  readonly ps: Row;
  /** cos φ ∇ln p_s */
  readonly gradient: VectorRows;
}

/** `above` is S, which gains this layer. */
export function hybridOmega(
  out: Row,
  above: Row,
  wind: VectorRows,
  divergence: Row,
  pressure: Row,
  { ps, gradient }: SurfaceRows,
  layer: HybridLayer,
  metric: Metric,
): void {
  "differentiable";
  withGeometry(layer, (geometryAt) => {
    for (const i of points(out)) {
      const advection = dot(vectorAt(wind, i), vectorAt(gradient, i)) * atLatitudes(metric.secant);
      const own = outflowOf(layer, ps[i], divergence[i], advection);
      out[i] = pressure[i] * omegaOverP(geometryAt(ps[i]), advection, above[i], own);
      above[i] += own;
    }
  });
}

/** At the mean pressure of the layer. `below` goes from the geopotential of its lower half level to that of its upper. */
export function hybridGeopotential(
  out: Row,
  below: Row,
  temp: Row,
  ps: Row,
  layer: HybridLayer,
  gasConstant: number,
): void {
  "differentiable";
  withGeometry(layer, (geometryAt) => {
    for (const i of points(out)) {
      const [top, thickness] = [layer.a + layer.b * ps[i], layer.deltaA + layer.deltaB * ps[i]];
      out[i] = below[i] + gasConstant * temp[i] * log((top + thickness) / (top + thickness / 2));
      below[i] += gasConstant * temp[i] * geometryAt(ps[i]).logRatio;
    }
  });
}

export interface ThermalState {
  readonly theta: Row;
  readonly temp: Row;
  readonly pressure: Row;
}

/** One component of ∇θ = θ (∇T/T − κ ∇ln p) along the level. */
export function hybridThetaSlope(
  out: Row,
  tempSlope: Row,
  logPressureSlope: Row,
  { theta, temp, pressure }: ThermalState,
  ps: Row,
  { b, deltaB }: HybridLayer,
  kappa: number,
): void {
  "differentiable";
  for (const i of points(out))
    out[i] =
      theta[i] * (tempSlope[i] / temp[i] - (kappa * (b + deltaB / 2) * ps[i] * logPressureSlope[i]) / pressure[i]);
}
