// Products for the balance of one layer.

import { points, type Row } from "../../../kernels/language.js";
import { atLatitudes } from "../../../kernels/rows.kernel.js";
import type { Metric } from "../../../transforms/band.js";
import { dot, setVector, type VectorRows, vectorAt, vorticityFlux } from "../../fluid/advection.kernel.js";

/** A non-divergent flow on the grid. */
export interface Swirl {
  readonly wind: VectorRows;
  readonly vorticity: Row;
}

/** The change of the flow's F and E that goes with a small change of it. */
export function linearisedProducts(force: VectorRows, energy: Row, base: Swirl, change: Swirl, metric: Metric): void {
  const secant2 = atLatitudes(metric.secant2);
  for (const i of points(energy)) {
    const [wind, gain] = [vectorAt(base.wind, i), vectorAt(change.wind, i)];
    const ofWind = vorticityFlux(gain, base.vorticity[i] * secant2);
    const ofVorticity = vorticityFlux(wind, change.vorticity[i] * secant2);
    setVector(force, i, { east: ofWind.east + ofVorticity.east, north: ofWind.north + ofVorticity.north });
    energy[i] = dot(wind, gain) * secant2;
  }
}
