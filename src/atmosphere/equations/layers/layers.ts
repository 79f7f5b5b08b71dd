// What the models of layers share. In a stack, the layers lie on each other from the top down. With h for the height
// of a layer's top, its pressure is that of the Montgomery potential M_k = Σ_{j≤k} g_j h_j.

import { short } from "../../../base/format.js";
import { sin } from "../../../base/math.js";
import { type LayerSettings, layerSettings, objectionsToLayers, type Stack } from "../../../engine/layers.js";
import { DEGREE } from "../../../grid/grid.js";
import { Levels } from "../../../grid/levels.js";
import type { Planet } from "../../../grid/planet.js";
import type { Budget, Profile } from "../../diagnostics/budget.js";
import type { MassField } from "../../fluid/prognostics.js";
import type { Recipe } from "../../fluid/view.js";
import type { CommonSettings } from "../../settings/common.js";

/** Without [layers]: one layer of that depth, under the planet's gravity. */
export function stackOf({ layers, planet }: CommonSettings & LayerSettings, depth: number): Stack {
  return layers ?? { depths: [depth], gravities: [planet.gravity] };
}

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

/** What the components of shallow water, the balance equations and quasi-geostrophy have in common. */
export const LAYERED = {
  settings: layerSettings,
  levels: uncoupledLayers,
  restingDepths: ({ layers }: LayerSettings) => layers?.depths,
  objections: objectionsToLayers,
  has: { pressure: false, ground: true, surfacePressure: false },
  mass: HEIGHT,
};

/** The weights of uncoupled layers in the budgets. */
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
    build: (view) => view.scaled(view.field("h"), gravity),
  };
}

/** For the log, from the squared speeds of the gravity waves. */
export function deformationRadii(
  squaredSpeeds: readonly number[],
  { rotation }: Planet,
  latitude = 45,
): string | undefined {
  const coriolis = Math.abs(2 * rotation * sin(latitude * DEGREE));
  if (coriolis === 0) return undefined;
  const radii = squaredSpeeds.map((squared) => short(Math.sqrt(squared) / coriolis / 1000));
  return `Deformation ${radii.length > 1 ? "radii" : "radius"} at latitude ${latitude}: ${radii.join(", ")} km.`;
}
