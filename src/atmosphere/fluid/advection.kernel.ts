// The terms on the grid that the equation sets share, at one point. U and V are u cos φ and v cos φ, and a vector
// goes back to spectral space over cos² φ.

import type { Int, Lanes, Row } from "../../kernels/language.js";
import type { Neighbours } from "../../transforms/channel.js";

export interface Vector {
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
export interface Vertical {
  readonly top: Lanes;
  readonly bottom: Lanes;
}

export interface VerticalRows {
  readonly top: Row;
  readonly bottom: Row;
}

export function vectorAt({ east, north }: VectorRows, i: Int): Vector {
  return { east: east[i], north: north[i] };
}

export function windAt({ u, v }: WindRows, i: Int): Vector {
  return { east: u.here[i], north: v.here[i] };
}

export function setVector(out: VectorRows, i: Int, { east, north }: Vector): void {
  out.east[i] = east;
  out.north[i] = north;
}

export function dot(a: Vector, b: Vector): Lanes {
  return a.east * b.east + a.north * b.north;
}

/** (Ux, Vx) */
export function carried({ east, north }: Vector, x: Lanes): Vector {
  return { east: east * x, north: north * x };
}

/** (Vη, −Uη) (BOB guide, after 2.1) */
export function vorticityFlux({ east, north }: Vector, eta: Lanes): Vector {
  return { east: north * eta, north: -(east * eta) };
}

/** 2Δp ω ∂x/∂p */
export function verticalAdvection({ above, here, below }: Neighbours, i: Int, { top, bottom }: Vertical): Lanes {
  return top * (here[i] - above[i]) + bottom * (below[i] - here[i]);
}

/** −2Δp ∂(ωx)/∂p (BOB guide, 2.10), from x on the level above, this one, and the one below. */
export function verticalConvergence([above, here, below]: Lanes[], { top, bottom }: Vertical): Lanes {
  return top * (here + above) - bottom * (here + below);
}

export function threeLevels({ above, here, below }: Neighbours, i: Int): Lanes[] {
  return [above[i], here[i], below[i]];
}
