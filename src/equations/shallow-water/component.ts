import type { Budget, Profile } from "../../diagnostics/budget.js";
import { PHYSICS } from "../../settings/traits.js";
import { defineEquations } from "../component.js";
import { GAS_CONSTANTS, HEIGHT, potentialEnstrophy, uncoupledLayers } from "../layers/layers.js";
import { ShallowWater } from "./shallow-water.js";

/** D |v|²/2 + g D²/2 + g D h_s, for the depth D. */
function energy(budget: Budget): Profile {
  const { gravity } = budget.view.fluid.core.planet;
  const [kinetic, ground, depthSquared] = [budget.kinetic(), budget.groundEnergy(), budget.integral(budget.density)];
  return (place) => kinetic(place) + (gravity * depthSquared(place)) / 2 + ground(place);
}

export const shallowWater = defineEquations({
  settings: ({ positive }) => ({
    reference_depth: positive
      .optional()
      .describe(
        "of the semi-implicit step of shallow water, m; by default the mean, raised for a fluid near twice as deep",
      )
      .meta(PHYSICS),
  }),
  levels: uncoupledLayers,
  load: async (settings) => (core) => new ShallowWater(core, settings.reference_depth),
  has: { pressure: false, ground: true, surfacePressure: false },
  mass: HEIGHT,
  ignores: GAS_CONSTANTS,
  history: ["h"],
  budgets: {
    mass: { units: "m", at: ({ mass }) => mass },
    energy: { units: "m3 s-2", at: energy },
    potential_enstrophy: { units: "m-1 s-2", at: potentialEnstrophy },
    angular_momentum: { units: "m3 s-1", at: (budget) => budget.angularMomentum() },
  },
  fortran: { field: "h", variable: "gh", lacksMean: true },
});
