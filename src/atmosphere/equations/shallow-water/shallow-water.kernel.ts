// shallow-water.ts has the equations.

import { minus, plus, scaled } from "../../../kernels/complex.kernel.js";
import { type ByDegree, type Doubles, type Int, points, type Row } from "../../../kernels/language.js";
import { atLatitudes } from "../../../kernels/rows.kernel.js";
import type { StepSpan } from "../../../timestep/leapfrog.js";
import { dampingOf, type Step } from "../../../timestep/leapfrog.kernel.js";
import type { Metric } from "../../../transforms/band.js";
import {
  at,
  type Coefficients,
  type ComplexSlice,
  degrees,
  levelsOf,
  set,
  sliceOf,
  type Wave,
} from "../../../transforms/coefficients.kernel.js";
import {
  carried,
  dot,
  type FlowRows,
  setVector,
  type VectorRows,
  vorticityFlux,
  windAt,
} from "../../fluid/advection.kernel.js";

/** F, E and v Φ′ */
export function shallowWaterProducts(flow: FlowRows, flux: VectorRows, depthAnomaly: Row, metric: Metric): void {
  "differentiable";
  const secant2 = atLatitudes(metric.secant2);
  for (const i of points(flow.eta)) {
    const wind = windAt(flow, i);
    setVector(flow.force, i, vorticityFlux(wind, flow.eta[i] * secant2));
    flow.energy[i] = dot(wind, wind) * (0.5 * secant2);
    setVector(flux, i, carried(wind, depthAnomaly[i] * secant2));
  }
}

/** The top of each layer less its floor, which is the top of the next for the first `stacked` layers, and else the ground. */
export function depthOf(out: Coefficients, tops: Coefficients, ground: Coefficients, stacked: Int, wave: Wave): void {
  "differentiable";
  const subtract = (k: Int, floor: ComplexSlice): void => {
    const [depth, top] = [sliceOf(out, wave, k), sliceOf(tops, wave, k)];
    for (const n of degrees(wave)) set(depth, n, minus(at(top, n), at(floor, n)));
  };
  for (const k of levelsOf(out)) {
    if (k < stacked) subtract(k, sliceOf(tops, wave, k + 1));
    else subtract(k, sliceOf(ground, wave, 0));
  }
}

/** A tracer's content changes in proportion with the depth. */
export function proportionalSource(out: Row, content: Row, source: Row, depthAnomaly: Row, meanDepth: number): void {
  for (const i of points(out)) out[i] = (content[i] * source[i]) / (depthAnomaly[i] + meanDepth);
}

/** The gravity-wave solve of gravity-waves.kernel.ts, where G = 1 and H is each layer's mean geopotential. */
export function solveLayers(
  divergence: Step,
  height: Step,
  means: Doubles,
  laplacian: ByDegree,
  { halfSpan, damping }: StepSpan,
  wave: Wave,
): void {
  "differentiable";
  for (const k of levelsOf(height.next)) {
    const [oldDelta, delta, oldPhi, phi] = [divergence.old, divergence.next, height.old, height.next].map((field) =>
      sliceOf(field, wave, k),
    );
    const [windDamping, heightDamping] = [dampingOf(damping, divergence.next, k), dampingOf(damping, height.next, k)];
    const mean = halfSpan * means[k];
    for (const n of degrees(wave)) {
      const push = halfSpan * laplacian[n] * windDamping[n];
      const pull = mean * heightDamping[n];
      const forced = plus(plus(at(oldDelta, n), at(delta, n)), scaled(push, plus(at(oldPhi, n), at(phi, n))));
      const s = scaled(1 / (1 + push * pull), forced);
      set(delta, n, minus(s, at(oldDelta, n)));
      set(phi, n, minus(at(phi, n), scaled(pull, s)));
    }
  }
}
