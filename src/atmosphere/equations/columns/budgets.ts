import type { SpectralField } from "../../../transforms/spectral-field.js";
import { type Budget, type Budgets, cosineAt, overLevels, type Profile } from "../../diagnostics/budget.js";
import type { GridView, Rows } from "../../fluid/view.js";

function lowestVorticity({ fluid }: GridView): SpectralField {
  return fluid.equations.flow.vorticity.now.level(fluid.core.levels.count - 1);
}

function vorticityRows(view: GridView): Rows {
  return view.once("lowest vorticity", () => view.copyOf(lowestVorticity(view)));
}

/** ∫ (|v|²/2 + c_p T + g h_s) dm */
function energy(budget: Budget, ground: Profile): Profile {
  const { gasConstant, kappa } = budget.view.fluid.core.planet;
  const [kinetic, heat] = [budget.kinetic(), budget.integral(budget.view.field("temp"))];
  return (place) => kinetic(place) + (gasConstant / kappa) * heat(place) + ground(place);
}

export function columnBudgets(groundEnergy: (budget: Budget) => Profile): Budgets {
  return {
    mass: { units: "kg m-2", at: ({ mass }) => mass },
    energy: { units: "J m-2", at: (budget) => energy(budget, groundEnergy(budget)) },
    eddy_energy: {
      units: "J m-2",
      at: (budget) => budget.kinetic(...["u", "v"].map((name) => budget.moments.eddy(budget.view.field(name)))),
    },
    mean_theta: { units: "K", per: "mass", at: (budget) => budget.integral(budget.view.field("theta")) },
    vor_rms: {
      units: "s-1",
      reduce: "rms",
      at(budget) {
        const vorticity = vorticityRows(budget.view);
        return overLevels(budget.view, 1, () => budget.moments.zonal(vorticity()[0], vorticity()[0]));
      },
    },
    vor_max: {
      units: "s-1",
      reduce: "max",
      at(budget) {
        const vorticity = vorticityRows(budget.view);
        return overLevels(budget.view, 1, () => budget.moments.greatest(vorticity()[0]));
      },
    },
    vor_gradient_max: {
      units: "m-1 s-1",
      reduce: "max",
      at(budget) {
        const { east, north } = budget.view.gradient(lowestVorticity(budget.view));
        const steepest = overLevels(budget.view, 1, () => budget.moments.greatestSquare(east()[0], north()[0]));
        return (place) => Math.sqrt(steepest(place)) / cosineAt(budget.view, place);
      },
    },
    angular_momentum: { units: "kg s-1", at: (budget) => budget.angularMomentum() },
  };
}
