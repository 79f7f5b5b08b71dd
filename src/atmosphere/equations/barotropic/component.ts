import { defineEquations } from "../component.js";
import { GAS_CONSTANTS, potentialEnstrophy, uncoupledLayers } from "../layers/layers.js";
import { barotropicEquations } from "./barotropic.js";

export const barotropic = defineEquations({
  aliases: "bve vorticity nondivergent",
  settings: () => ({}),
  levels: uncoupledLayers,
  load: async () => barotropicEquations,
  has: { pressure: false, ground: false, surfacePressure: false },
  // Under the lid the wind alone is the state, so it may take a shallow-water case.
  ignores: [...GAS_CONSTANTS, "planet.gravity", "initial.h", "initial.div"],
  isDifferentiable: true,
  history: [],
  budgets: {
    mass: { units: "", at: ({ mass }) => mass },
    energy: { units: "m2 s-2", at: (budget) => budget.kinetic() },
    potential_enstrophy: { units: "s-2", at: potentialEnstrophy },
    angular_momentum: { units: "m2 s-1", at: (budget) => budget.angularMomentum() },
  },
  fortran: {},
});
