// One level of the primitive equations on pressure levels (BOB guide, 2.3 and 2.5).

import { points, type Row } from "../../../kernels/language.js";
import { atLatitudes } from "../../../kernels/rows.kernel.js";
import type { Metric } from "../../../transforms/band.js";
import {
  carried,
  dot,
  type FlowRows,
  setVector,
  threeLevels,
  type VerticalRows,
  verticalAdvection,
  verticalConvergence,
  vorticityFlux,
  windAt,
} from "../../fluid/advection.kernel.js";
import type { PressureLayer, ThermalRows } from "../columns/rows.js";

/** It reads ω at the top of the layer, and leaves ω at its bottom. */
export function primitiveProducts(
  flow: FlowRows,
  theta: ThermalRows,
  omegas: VerticalRows,
  { thickness, open }: PressureLayer,
  metric: Metric,
): void {
  "differentiable";
  const secant2 = atLatitudes(metric.secant2);
  const overTwiceThickness = 0.5 / thickness;
  const advectionScale = overTwiceThickness * secant2;
  for (const i of points(flow.eta)) {
    const wind = windAt(flow, i);
    const top = omegas.top[i];
    const omega = { top, bottom: open * (top - thickness * theta.divergence[i]) };
    const spin = vorticityFlux(wind, flow.eta[i] * secant2);
    setVector(flow.force, i, {
      east: spin.east - advectionScale * verticalAdvection(flow.u, i, omega),
      north: spin.north - advectionScale * verticalAdvection(flow.v, i, omega),
    });
    flow.energy[i] = dot(wind, wind) * (0.5 * secant2);
    setVector(theta.flux, i, carried(wind, theta.anomaly.here[i] * secant2));
    theta.source[i] = overTwiceThickness * verticalConvergence(threeLevels(theta.anomaly, i), omega);
    omegas.bottom[i] = omega.bottom;
  }
}

/** For output: the mean of ω at the two half levels. `top` goes from the upper to the lower. */
export function isobaricOmega(out: Row, top: Row, divergence: Row, thickness: number): void {
  "differentiable";
  for (const i of points(out)) {
    out[i] = top[i] - (thickness * divergence[i]) / 2;
    top[i] -= thickness * divergence[i];
  }
}
