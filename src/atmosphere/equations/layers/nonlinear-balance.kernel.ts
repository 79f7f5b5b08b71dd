// Products for the balance of one layer.

import { points, type Row } from "../../../kernels/language.js";
import { atLatitudes } from "../../../kernels/rows.kernel.js";
import type { Metric } from "../../../transforms/band.js";
import {
  carried,
  dot,
  setVector,
  type Vector,
  type VectorRows,
  vectorAt,
  vorticityFlux,
} from "../../fluid/advection.kernel.js";

/** A non-divergent flow on the grid. */
export interface Swirl {
  readonly wind: VectorRows;
  readonly vorticity: Row;
}

function both(a: Vector, b: Vector): Vector {
  return { east: a.east + b.east, north: a.north + b.north };
}

/** The change of the flow's F and E that goes with a small change of it. */
export function linearisedProducts(force: VectorRows, energy: Row, base: Swirl, change: Swirl, metric: Metric): void {
  const secant2 = atLatitudes(metric.secant2);
  for (const i of points(energy)) {
    const [wind, gain] = [vectorAt(base.wind, i), vectorAt(change.wind, i)];
    setVector(
      force,
      i,
      both(vorticityFlux(gain, base.vorticity[i] * secant2), vorticityFlux(wind, change.vorticity[i] * secant2)),
    );
    energy[i] = dot(wind, gain) * secant2;
  }
}

export function carriedByWind(flux: VectorRows, wind: VectorRows, x: Row, metric: Metric): void {
  const secant2 = atLatitudes(metric.secant2);
  for (const i of points(x)) setVector(flux, i, carried(vectorAt(wind, i), x[i] * secant2));
}
