// Gives the energy that diffusion takes from a level back to it, as a uniform heating. That is kinetic energy, and over
// mountains heat too: diffusion keeps the mean of T, while it moves heat from thick, warm layers to thin, cold ones.

import { GlobalMaximum } from "../../decomp/collectives.js";
import { dampingRates } from "../../timestep/diffusion.js";
import { isFlat } from "../fluid/core.js";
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
  // [m][level], in W/kg.
  const powers = new GlobalMaximum(communicator, (grid.highestWavenumber + 1) * levels.count);
  const sums = { out: powers.values, terms: operators.byDegree(() => 0) };
  const heatRates = dampingRates(diffusion, "scalar", sphere, 2 * step);
  const ofHeat = operators.byDegree((n) => heatRates[n]);
  /** c_p ∂ln Δp/∂ln p_s */
  const capacities = sphere.arena.storeDoubles(
    levels.map(
      (k) =>
        ((planet.gasConstant / planet.kappa) * (levels.b[k + 1] - levels.b[k]) * levels.surface) / levels.thickness(k),
    ),
  );
  let hasMountains: boolean | undefined;
  /** K/s */
  const heating = levels.map(() => 0);
  return {
    settle() {
      const { values } = powers;
      hasMountains ??= !isFlat(core);
      const logPressure = hasMountains && equations.surface?.logPressure.now;
      values.fill(Number.NEGATIVE_INFINITY);
      for (const wave of sphere.wavenumbers) {
        const start = wave.m * levels.count;
        kernels.weightedPower(sums, start, equations.flow.now, weights, wave);
        if (logPressure)
          kernels.addWeightedProduct(sums, start, mass.variable.now, logPressure, capacities, ofHeat, wave);
      }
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
