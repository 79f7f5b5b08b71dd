import { max, min, points, type Row } from "../../kernels/language.js";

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
