import type { Budget, Budgets, Profile } from "../../diagnostics/budget.js";
import { potentialEnstrophy } from "../layers/layers.js";

/** D |v|²/2 + g D²/2 + g D h_s, for the depth D. */
function uncoupledEnergy(budget: Budget): Profile {
  const { gravity } = budget.view.fluid.core.planet;
  const [kinetic, ground, depthSquared] = [budget.kinetic(), budget.groundEnergy(), budget.integral(budget.density)];
  return (place) => kinetic(place) + (gravity * depthSquared(place)) / 2 + ground(place);
}

/** Σ D |v|²/2 + g_k (h_k² − h_s²)/2 */
function stackedEnergy(budget: Budget): Profile {
  const [kinetic, tops, ground] = [budget.kinetic(), budget.view.field("h"), budget.view.field("orography")];
  const [raised, displaced] = [budget.interfaceEnergy((k) => tops()[k]), budget.interfaceEnergy(() => ground()[0])];
  return (place) => kinetic(place) + raised(place) - displaced(place);
}

function energy(budget: Budget): Profile {
  return budget.view.fluid.equations.mass?.gravities ? stackedEnergy(budget) : uncoupledEnergy(budget);
}

export const SHALLOW_WATER_BUDGETS: Budgets = {
  mass: { units: "m", at: ({ mass }) => mass },
  energy: { units: "m3 s-2", at: energy },
  potential_enstrophy: { units: "m-1 s-2", at: potentialEnstrophy },
  angular_momentum: { units: "m3 s-1", at: (budget) => budget.angularMomentum() },
};
