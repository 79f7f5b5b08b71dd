// Fields of the primitive equations, a level at a time.

import { type Int, type Lanes, points, type Row } from "../../../kernels/language.js";
import { atLatitudes } from "../../../kernels/rows.kernel.js";
import type { Metric } from "../../../transforms/band.js";
import type { Neighbours } from "../../../transforms/channel.js";
import type { VectorRows } from "../../fluid/advection.kernel.js";

export interface Shear {
  readonly u: Neighbours;
  readonly v: Neighbours;
  readonly theta: Neighbours;
  readonly pressure: Neighbours;
}

/** Ertel's −g (η ∂θ/∂p − ∂v/∂p ∂θ/∂x + ∂u/∂p ∂θ/∂y), which keeps its form on sloping levels. */
export function ertelVorticity(
  out: Row,
  eta: Row,
  { u, v, theta, pressure }: Shear,
  gradient: VectorRows,
  gravity: number,
  metric: Metric,
): void {
  "differentiable";
  const across = ({ above, below }: Neighbours, i: Int): Lanes => below[i] - above[i];
  for (const i of points(out)) {
    const tilting = (across(u, i) * gradient.north[i] - across(v, i) * gradient.east[i]) * atLatitudes(metric.secant);
    out[i] = (-gravity * (eta[i] * across(theta, i) + tilting)) / across(pressure, i);
  }
}
