// Grid-point terms of Simmons and Burridge (1981); hybrid.ts has the equations. Each term that the implicit solve
// supplies in its linear form is formed here as the full term less the linear one.

import type { LayerShape } from "../../../grid/levels.js";
import { exp, log } from "../../../kernels/functions.kernel.js";
import { type Lanes, type PerLatitude, points, type Row } from "../../../kernels/language.js";
import { atLatitudes, meanAlong, setLatitudes } from "../../../kernels/rows.kernel.js";
import type { Metric } from "../../../transforms/band.js";
import {
  carried,
  dot,
  type FlowRows,
  setVector,
  type VectorRows,
  type VerticalRows,
  vectorAt,
  verticalAdvection,
  vorticityFlux,
  windAt,
} from "../../fluid/advection.kernel.js";
import type { PressureLayer, ThermalRows } from "../columns/rows.js";

/** The layer under the half level a + b p_s. Its thickness, δ_k and α_k are those at the usual surface pressure. */
export interface HybridLayer extends PressureLayer, LayerShape {
  readonly a: number;
  readonly b: number;
  readonly deltaA: number;
  readonly deltaB: number;
}

export interface LayerGeometry {
  readonly inverseThickness: Lanes;
  readonly logRatio: Lanes;
  readonly alpha: Lanes;
  /** ∇ln p over ∇ln p_s */
  readonly slope: Lanes;
}

/** Gives `work` the layer's geometry as a function of the surface pressure. */
export function withGeometry(
  layer: HybridLayer,
  work: (geometryAt: (ps: Lanes) => LayerGeometry, isRigid: boolean) => void,
): void {
  const { a, b, deltaA, deltaB } = layer;
  const geometryAt = (ps: Lanes, isRigid: boolean): LayerGeometry => {
    const [top, thickness] = [a + b * ps, deltaA + deltaB * ps];
    const inverseThickness = 1 / thickness;
    const logRatio = isRigid ? layer.logRatio : log((top + thickness) / top);
    const alpha = isRigid ? layer.alpha : 1 - top * inverseThickness * logRatio;
    return { inverseThickness, logRatio, alpha, slope: ps * inverseThickness * (logRatio * b + alpha * deltaB) };
  };
  if (layer.isRigid) work((ps) => geometryAt(ps, true), true);
  else work((ps) => geometryAt(ps, false), false);
}

/** ∇·(v Δp), where `advection` is v·∇ln p_s. */
export function outflowOf({ deltaA, deltaB }: HybridLayer, ps: Lanes, divergence: Lanes, advection: Lanes): Lanes {
  return deltaB * ps * (divergence + advection) + deltaA * divergence;
}

/** ω/p, from the outflow of the layers above and of this one. */
export function omegaOverP(
  { inverseThickness, logRatio, alpha, slope }: LayerGeometry,
  advection: Lanes,
  above: Lanes,
  own: Lanes,
): Lanes {
  return slope * advection - (alpha * own + logRatio * above) * inverseThickness;
}

export function surfacePressure(out: Row, logPressure: Row, unit: number): void {
  "differentiable";
  for (const i of points(out)) out[i] = unit * exp(logPressure[i]);
}

export function meanExponential(out: PerLatitude, logPressure: Row): void {
  setLatitudes(
    out,
    meanAlong(logPressure, (i) => exp(logPressure[i])),
  );
}

export interface ColumnRows {
  readonly ps: Row;
  /** cos φ ∇ln p_s */
  readonly gradient: VectorRows;
  /** S of the whole column. */
  readonly wholeOutflow: Row;
  /** Sums over the layers so far: S; its linear form; and R T δ_k less its linear form. */
  readonly outflow: Row;
  readonly linearOutflow: Row;
  readonly hydrostaticSum: Row;
}

/** Σ Δa δ, Σ Δb δ and Σ Δb (U, V) over the layers. */
export interface SumRows {
  readonly divergenceA: Row;
  readonly divergenceB: Row;
  readonly windB: VectorRows;
}

/** Sets the tendency of ln p_s, and makes the column ready for its top layer. */
export function beginColumn(
  column: ColumnRows,
  tendency: Row,
  sums: SumRows,
  usualPressure: number,
  metric: Metric,
): void {
  "differentiable";
  const secant2 = atLatitudes(metric.secant2);
  for (const i of points(tendency)) {
    const advection = dot(vectorAt(sums.windB, i), vectorAt(column.gradient, i)) * secant2;
    const outflow = sums.divergenceA[i] + column.ps[i] * (sums.divergenceB[i] + advection);
    tendency[i] = sums.divergenceA[i] / usualPressure + sums.divergenceB[i] - outflow / column.ps[i];
    column.wholeOutflow[i] = outflow;
    column.outflow[i] = 0;
    column.linearOutflow[i] = 0;
    column.hydrostaticSum[i] = 0;
  }
}

export interface DryGas {
  readonly gasConstant: number;
  readonly kappa: number;
  readonly referenceTemperature: number;
}

/**
 * Layers go from the top down. Φ_k needs a sum from the ground up, so E gets minus the sum from the top, `hydrostaticSum`;
 * the whole column's sum is the same on all levels, and is added in spectral space.
 */
export function hybridProducts(
  flow: FlowRows,
  temp: ThermalRows,
  column: ColumnRows,
  massFlux: VerticalRows,
  layer: HybridLayer,
  gas: DryGas,
  metric: Metric,
): void {
  "differentiable";
  const { gasConstant, kappa, referenceTemperature: reference } = gas;
  const secant2 = atLatitudes(metric.secant2);
  const [linearOwn, linearAbove] = [
    kappa * reference * layer.alpha,
    (kappa * reference * layer.logRatio) / layer.thickness,
  ];
  withGeometry(layer, (geometryAt, isRigid) => {
    for (const i of points(flow.eta)) {
      const [wind, gradient] = [windAt(flow, i), vectorAt(column.gradient, i)];
      const [divergence, anomaly, above, linear] = [
        temp.divergence[i],
        temp.anomaly.here[i],
        column.outflow[i],
        column.linearOutflow[i],
      ];
      const temperature = anomaly + reference;
      const geometry = geometryAt(column.ps[i]);

      const advection = dot(wind, gradient) * secant2;
      const own = outflowOf(layer, column.ps[i], divergence, advection);
      const bottom = layer.open * ((layer.b + layer.deltaB) * column.wholeOutflow[i] - (above + own));
      const half = 0.5 * geometry.inverseThickness;
      const sinking = { top: half * massFlux.top[i], bottom: half * bottom };
      massFlux.bottom[i] = bottom;
      column.outflow[i] = above + own;
      column.linearOutflow[i] = linear + layer.thickness * divergence;

      const spin = vorticityFlux(wind, flow.eta[i]);
      const push = carried(gradient, gasConstant * (temperature * geometry.slope - reference));
      setVector(flow.force, i, {
        east: (spin.east - push.east - verticalAdvection(flow.u, i, sinking)) * secant2,
        north: (spin.north - push.north - verticalAdvection(flow.v, i, sinking)) * secant2,
      });

      const rt = gasConstant * temperature;
      if (isRigid) {
        flow.energy[i] = dot(wind, wind) * (0.5 * secant2) - column.hydrostaticSum[i];
      } else {
        const hydrostaticSum = column.hydrostaticSum[i] + rt * (geometry.logRatio - layer.logRatio);
        flow.energy[i] = dot(wind, wind) * (0.5 * secant2) + (rt * (geometry.alpha - layer.alpha) - hydrostaticSum);
        column.hydrostaticSum[i] = hydrostaticSum;
      }

      const compression =
        kappa * temperature * omegaOverP(geometry, advection, above, own) +
        linearOwn * divergence +
        linearAbove * linear;
      setVector(temp.flux, i, carried(wind, anomaly * secant2));
      temp.source[i] = compression + anomaly * divergence - verticalAdvection(temp.anomaly, i, sinking);
    }
  });
}

/** The humidity is q₀ + content/ρ, as tracer.ts has it. */
export interface VapourRows {
  readonly content: Row;
  readonly background: number;
  readonly lightness: number;
}

/** After `hybridProducts` on the same layer: the terms of T_v − T. */
export function addVapourTerms(
  flow: FlowRows,
  temp: ThermalRows,
  column: ColumnRows,
  { content, background, lightness }: VapourRows,
  layer: HybridLayer,
  { gasConstant, kappa, referenceTemperature }: DryGas,
  metric: Metric,
): void {
  const secant2 = atLatitudes(metric.secant2);
  withGeometry(layer, (geometryAt) => {
    for (const i of points(content)) {
      const [geometry, gradient] = [geometryAt(column.ps[i]), vectorAt(column.gradient, i)];
      const q = background + content[i] * layer.thickness * geometry.inverseThickness;
      const excess = lightness * q * (temp.anomaly.here[i] + referenceTemperature);
      const advection = dot(windAt(flow, i), gradient) * secant2;
      const own = outflowOf(layer, column.ps[i], temp.divergence[i], advection);
      const push = carried(gradient, gasConstant * excess * geometry.slope * secant2);
      flow.force.east[i] -= push.east;
      flow.force.north[i] -= push.north;
      flow.energy[i] += gasConstant * excess * (geometry.alpha - geometry.logRatio);
      column.hydrostaticSum[i] += gasConstant * excess * geometry.logRatio;
      temp.source[i] += kappa * excess * omegaOverP(geometry, advection, column.outflow[i] - own, own);
    }
  });
}
