// Monin and Obukhov's Φ(ζ), for ζ = z/L. Where ζ < 0 it is Businger and Dyer's.

import { type Lanes, max, min, sqrt } from "../../../kernels/language.js";

export const KARMAN = 0.4;

function stablePhi(zeta: Lanes): Lanes {
  return 1 + (zeta * (5 + 0.5 * zeta)) / (1 + zeta);
}

export interface Similarity {
  readonly momentum: Lanes;
  readonly heat: Lanes;
}

export function phiAt(zeta: Lanes): Similarity {
  const [heat, stable] = [1 / sqrt(1 - 16 * min(0, zeta)), stablePhi(max(0, zeta))];
  return { momentum: zeta < 0 ? sqrt(heat) : stable, heat: zeta < 0 ? heat : stable };
}
