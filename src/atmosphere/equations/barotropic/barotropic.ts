// The non-divergent vorticity equation, for η = ζ + f under a rigid lid:
//
//   ∂η/∂t = −∇·(v η)          `pvFlux` forms the flux on the grid, and `Flow` takes its derivative
//   δ = 0

import type * as Kernels from "../../fluid/advection.kernel.js";
import { meanOf } from "../../fluid/area-mean.js";
import type { Core } from "../../fluid/core.js";
import type { EquationSet } from "../../fluid/equation-set.js";
import { Flow } from "../../fluid/flow.js";
import { equalShares, potentialVorticity } from "../layers/layers.js";
import { analyseAnomaly } from "../layers/pv-inversion.js";

export function barotropicEquations(core: Core): EquationSet {
  const { sphere, levels } = core;
  const { operators } = sphere;
  const [flow, kernels] = [new Flow(core, false), sphere.arena.kernels<typeof Kernels>()];
  return {
    flow,
    massWeights: equalShares(levels),
    fields: {
      pv: { units: "s-1", description: "absolute vorticity", build: potentialVorticity },
    },
    synthesise: (wave) => flow.synthesise(wave),
    multiply: (band, k) => kernels.pvFlux(flow.onLevel(k), flow.absoluteVorticity.rows[k], band),
    tendencies: (wave) => flow.tendencies(wave),
    solve: (wave) => operators.clear(wave, flow.divergence.next),
    completeInitial: (wave) => operators.clear(wave, flow.divergence.now),
    invertPv(pv) {
      const { now } = flow.vorticity;
      analyseAnomaly(core, now, pv);
      const means = levels.map((k) => meanOf(sphere, now, k));
      for (const wave of sphere.wavenumbers) operators.add(wave, now, now, -1, operators.onlyMean);
      return -means.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a));
    },
  };
}
