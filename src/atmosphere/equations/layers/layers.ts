// What the one-layer models share. Their levels are uncoupled layers, with an equal share in the budgets.

import { Levels } from "../../../grid/levels.js";
import type { Budget, Profile } from "../../diagnostics/budget.js";
import type { MassField } from "../../fluid/equation-set.js";
import type { Recipe } from "../../fluid/view.js";
import type { CommonSettings } from "../../settings/common.js";

export const GAS_CONSTANTS: readonly string[] = ["planet.gas_constant", "planet.kappa", "planet.pressure"];

export const HEIGHT: MassField = {
  name: "h",
  noun: "depth",
  units: "m",
  positive: "density",
  standsOnGround: true,
  inFiles: "height or geopotential (h, z, zg, hgt)",
  safeRatio: 1.9,
};

export function uncoupledLayers({ plev, planet }: CommonSettings): Levels {
  return Levels.uncoupled(plev, planet.pressure);
}

export function equalShares(levels: Levels): number[] {
  return levels.map(() => 1 / levels.count);
}

export const potentialVorticity: Recipe["build"] = (view) => {
  const absolute = view.channel(view.fluid.equations.flow.absoluteVorticity);
  const density = view.field("density");
  return view.levelled((out, k) => view.kernels.divideRows(out, absolute()[k], density()[k], 0));
};

export function potentialEnstrophy(budget: Budget): Profile {
  const square = budget.integral(budget.view.field("pv"), budget.view.field("pv"));
  return (place) => square(place) / 2;
}

export function geopotentialOfTops(gravity: number): Recipe {
  return {
    units: "m2 s-2",
    description: "geopotential of the free surface",
    standardName: "geopotential",
    build(view) {
      const height = view.field("h");
      return view.scaled(
        (k) => height()[k],
        () => gravity,
      );
    },
  };
}
