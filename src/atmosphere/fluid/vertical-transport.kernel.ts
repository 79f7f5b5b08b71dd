import { abs, type Int, type Lanes, max, min, points, type Row } from "../../kernels/language.js";

/** A layer's tracer at the middle time level. Its thickness is Δa + Δb p_s, and `thickness` at the usual p_s. */
export interface TracerLayer {
  readonly content: Row;
  readonly thickness: number;
  readonly deltaA: number;
  readonly deltaB: number;
}

/** The half level between two layers. */
export interface Crossing {
  readonly upper: TracerLayer;
  readonly lower: TracerLayer;
  /** The old mixing ratio in those two layers, and in the next one on either side. */
  readonly old: { readonly above: Row; readonly upper: Row; readonly lower: Row; readonly below: Row };
  /** W, downward, Pa/s */
  readonly massFlux: Row;
  /** The greatest |W| that the limiter acts with. */
  readonly cap: number;
}

/** The one nearer to zero, or zero if their signs differ. */
function minmod(a: Lanes, b: Lanes): Lanes {
  return max(min(a, b), min(max(a, b), 0));
}

function ratioAt({ content, thickness, deltaA, deltaB }: TracerLayer, ps: Row, i: Int): Lanes {
  return (content[i] * thickness) / (deltaA + deltaB * ps[i]);
}

/** Adds the convergence of the flux in the upper layer. `flux` goes from that layer's top to its bottom. */
export function addVerticalTransport(
  out: Row,
  flux: Row,
  { upper, lower, old, massFlux, cap }: Crossing,
  ps: Row,
): void {
  for (const i of points(out)) {
    const halfStep = 0.5 * (old.lower[i] - old.upper[i]);
    const upstreamStep = massFlux[i] > 0 ? old.upper[i] - old.above[i] : old.below[i] - old.lower[i];
    const centred = massFlux[i] * 0.5 * (ratioAt(upper, ps, i) + ratioAt(lower, ps, i));
    const bottom = centred - min(abs(massFlux[i]), cap) * (halfStep - minmod(halfStep, upstreamStep));
    out[i] += (flux[i] - bottom) * (1 / upper.thickness);
    flux[i] = bottom;
  }
}
