// Gives the kinetic energy that diffusion takes from a level back to it, as a uniform heating.

import { GlobalMaximum } from "../../decomp/collectives.js";
import { dampingRates } from "../../timestep/diffusion.js";
import type { Term } from "../fluid/equation-set.js";
import type { Fluid } from "../fluid/fluid.js";
import type { MassVariable } from "../fluid/prognostics.js";
import { defineForcing, needsColumns } from "./component.js";
import type * as Kernels from "./diffusion-heating.kernel.js";

function heatingTerm({ core, equations }: Fluid, mass: MassVariable): Term {
  const { sphere, levels, planet, diffusion, step } = core;
  const { operators, communicator, grid } = sphere;
  const kernels = sphere.arena.kernels<typeof Kernels>();
  // Coefficients c of vorticity or divergence have the mean square wind |c|²/L, and half of that for m = 0.
  const rates = dampingRates(diffusion, "wind", sphere, 2 * step);
  const weights = operators.byDegree((n) => rates[n] * operators.inverseNegativeLaplacian[n]);
  const terms = operators.byDegree(() => 0);
  // [m][level]. Other ranks' wavenumbers are 0 here, so a maximum gathers them all.
  const powers = new GlobalMaximum(communicator, (grid.highestWavenumber + 1) * levels.count);
  /** K/s */
  const heating = levels.map(() => 0);
  return {
    settle() {
      const { values } = powers;
      values.fill(0);
      for (const wave of sphere.wavenumbers)
        kernels.weightedPower(values, wave.m * levels.count, equations.flow.now, weights, terms, wave);
      powers.agree();
      for (let k = 0; k < levels.count; k++) {
        let total = values[k] / 2;
        for (let i = k + levels.count; i < values.length; i += levels.count) total += values[i];
        heating[k] = (total * planet.kappa) / planet.gasConstant;
      }
    },
    tendencies(wave) {
      for (let k = 0; wave.m === 0 && k < levels.count; k++)
        mass.variable.next.addConstant(wave, k, mass.scale[k] * heating[k]);
    },
  };
}

export const diffusionHeating = defineForcing({
  settings: () => ({}),
  objections: (_, context) => needsColumns("forcing.diffusion_heating", context),
  build: () => ({
    attach(fluid) {
      if (fluid.equations.mass) fluid.terms.push(heatingTerm(fluid, fluid.equations.mass));
    },
  }),
});
