// The terms on the grid that the equation sets share. U and V are u cos φ and v cos φ, and a vector is divided by
// cos² φ before it goes back to spectral space.

import { type Int, type Lanes, points, type Row } from "../../kernels/language.js";
import { atLatitudes, greatestAlong, greatestOfLatitudes } from "../../kernels/rows.kernel.js";
import type { Metric } from "../../transforms/band.js";
import type { Neighbours } from "../../transforms/channel.js";

export interface PointVector {
  readonly east: Lanes;
  readonly north: Lanes;
}

export interface VectorRows {
  readonly east: Row;
  readonly north: Row;
}

/** One level of the flow, and its products F and E. */
export interface WindRows {
  readonly u: Neighbours;
  readonly v: Neighbours;
}

export interface FlowRows extends WindRows {
  readonly eta: Row;
  readonly force: VectorRows;
  readonly energy: Row;
}

/** A downward velocity or mass flux, at the half levels of a layer. */
export interface HalfLevels {
  readonly top: Lanes;
  readonly bottom: Lanes;
}

export interface VerticalRows {
  readonly top: Row;
  readonly bottom: Row;
}

export function vectorAt({ east, north }: VectorRows, i: Int): PointVector {
  return { east: east[i], north: north[i] };
}

export function windAt({ u, v }: WindRows, i: Int): PointVector {
  return { east: u.here[i], north: v.here[i] };
}

export function setVector(out: VectorRows, i: Int, { east, north }: PointVector): void {
  out.east[i] = east;
  out.north[i] = north;
}

export function dot(a: PointVector, b: PointVector): Lanes {
  return a.east * b.east + a.north * b.north;
}

/** (Ux, Vx) */
export function carried({ east, north }: PointVector, x: Lanes): PointVector {
  return { east: east * x, north: north * x };
}

/** (Vη, −Uη) (BOB guide, after 2.1) */
export function vorticityFlux({ east, north }: PointVector, eta: Lanes): PointVector {
  return { east: north * eta, north: -(east * eta) };
}

/** 2Δp ω ∂x/∂p */
export function verticalAdvection({ above, here, below }: Neighbours, i: Int, { top, bottom }: HalfLevels): Lanes {
  return top * (here[i] - above[i]) + bottom * (below[i] - here[i]);
}

/** −2Δp ∂(ωx)/∂p (BOB guide, 2.10), from x on the level above, this one, and the one below. */
export function verticalConvergence([above, here, below]: Lanes[], { top, bottom }: HalfLevels): Lanes {
  return top * (here + above) - bottom * (here + below);
}

export function threeLevels({ above, here, below }: Neighbours, i: Int): Lanes[] {
  return [above[i], here[i], below[i]];
}

/** v x */
export function advectiveFlux(flux: VectorRows, flow: WindRows, x: Row, metric: Metric): void {
  const secant2 = atLatitudes(metric.secant2);
  for (const i of points(x)) setVector(flux, i, carried(windAt(flow, i), x[i] * secant2));
}

/** F = −q k × v, whose curl is −∇·(v q). */
export function pvFlux(flow: FlowRows, pv: Row, metric: Metric): void {
  "differentiable";
  const secant2 = atLatitudes(metric.secant2);
  for (const i of points(pv)) setVector(flow.force, i, vorticityFlux(windAt(flow, i), pv[i] * secant2));
}

/** The greatest u² + v², from (u, v) cos φ. */
export function greatestSquaredWind(u: Row, v: Row, metric: Metric): number {
  return greatestOfLatitudes(greatestAlong(u, (i) => u[i] * u[i] + v[i] * v[i]) * atLatitudes(metric.secant2));
}
