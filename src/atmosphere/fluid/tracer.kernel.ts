import { max, min, points, type Row } from "../../kernels/language.js";
import { atLatitudes } from "../../kernels/rows.kernel.js";
import type { Metric } from "../../transforms/band.js";
import { carried, setVector, type VectorRows, type WindRows, windAt } from "./advection.kernel.js";

export function tracerFlux(flux: VectorRows, flow: WindRows, content: Row, metric: Metric): void {
  const secant2 = atLatitudes(metric.secant2);
  for (const i of points(content)) setVector(flux, i, carried(windAt(flow, i), content[i] * secant2));
}

/** offset + scale × row */
export interface Affine {
  readonly row: Row;
  readonly offset: number;
  readonly scale: number;
}

/** ρq (s − s₀)/ρ, with that ratio clipped; tracer-mixing.ts has the reasons. */
export function mixingCorrection(out: Row, content: Row, shortfall: Affine, datum: number, density: Affine): void {
  for (const i of points(out)) {
    const excess = shortfall.offset - datum + shortfall.scale * shortfall.row[i];
    out[i] = content[i] * min(0.9, max(-1, excess / (density.offset + density.scale * density.row[i])));
  }
}
