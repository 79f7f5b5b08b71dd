// The flow in spectral space.

import { plus, scaled } from "../../kernels/complex.kernel.js";
import type { ByDegree } from "../../kernels/language.js";
import {
  at,
  type Coefficients,
  degrees,
  levelsOf,
  set,
  sliceOf,
  type Wave,
} from "../../transforms/coefficients.kernel.js";
import { curlAndDivergenceAt, type Stencil } from "../../transforms/operators.kernel.js";

export interface FlowCoefficients {
  readonly vorticity: Coefficients;
  readonly divergence: Coefficients;
}

export interface VectorCoefficients {
  readonly east: Coefficients;
  readonly north: Coefficients;
}

/** dη/dt = curl F and dδ/dt = div F − ∇²E */
export function flowTendencies(
  out: FlowCoefficients,
  force: VectorCoefficients,
  energy: Coefficients,
  stencil: Stencil,
  negativeLaplacian: ByDegree,
  wave: Wave,
): void {
  "differentiable";
  for (const k of levelsOf(energy)) {
    const [eta, delta, east, north, e] = [out.vorticity, out.divergence, force.east, force.north, energy].map((field) =>
      sliceOf(field, wave, k),
    );
    for (const n of degrees(wave)) {
      const [curl, divergence] = curlAndDivergenceAt(east, north, stencil, wave, n);
      set(eta, n, curl);
      set(delta, n, plus(divergence, scaled(negativeLaplacian[n], at(e, n))));
    }
  }
}

/** The wind, and a copy of the vorticity. */
export function windAndVorticity(
  wind: VectorCoefficients,
  copy: Coefficients,
  flow: FlowCoefficients,
  stencil: Stencil,
  wave: Wave,
): void {
  "differentiable";
  for (const k of levelsOf(copy)) {
    const [u, v, eta, zeta, delta] = [wind.east, wind.north, copy, flow.vorticity, flow.divergence].map((field) =>
      sliceOf(field, wave, k),
    );
    for (const n of degrees(wave)) {
      const [east, north] = curlAndDivergenceAt(zeta, delta, stencil, wave, n);
      set(eta, n, at(zeta, n));
      set(u, n, east);
      set(v, n, north);
    }
  }
}
