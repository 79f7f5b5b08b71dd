// Gives the kinetic energy that diffusion takes from a level back to it, as a uniform heating.

import { GlobalSum } from "../../decomp/collectives.js";
import { dampingRates } from "../../timestep/diffusion.js";
import type { Wavenumber } from "../../transforms/spectral-field.js";
import type { Term } from "../fluid/equation-set.js";
import type { Fluid } from "../fluid/fluid.js";
import type { MassVariable } from "../fluid/prognostics.js";
import { defineForcing, needsColumns } from "./component.js";

function heatingTerm({ core, equations }: Fluid, mass: MassVariable): Term {
  const { sphere, levels, planet, diffusion, step } = core;
  const { truncation } = sphere.grid;
  // Coefficients c of vorticity or divergence have the mean square wind |c|²/L, and half of that for m = 0.
  const rates = dampingRates(diffusion, "wind", sphere, 2 * step);
  const weights = rates.map((rate, n) => rate * sphere.operators.inverseNegativeLaplacian[n]);
  const fields = Object.values(equations.flow.now);
  const total = new GlobalSum(sphere.communicator, sphere.grid.highestWavenumber + 1);
  /** K/s */
  const heating = levels.map(() => 0);
  const dissipation = (wave: Wavenumber, k: number): number => {
    const { m, length } = wave;
    let power = 0;
    for (let index = 0; index < fields.length; index++) {
      const { values } = fields[index].table;
      const start = fields[index].indexOf(wave, 0, k);
      for (let n = m; n <= truncation; n++) {
        const re = values[start + n];
        const im = values[start + n + length];
        power += weights[n] * (re * re + im * im);
      }
    }
    return wave.m > 0 ? power : power / 2;
  };
  return {
    settle() {
      for (let k = 0; k < levels.count; k++) {
        for (const wave of sphere.wavenumbers) total.set(wave.m, dissipation(wave, k));
        heating[k] = (total.agree() * planet.kappa) / planet.gasConstant;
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
