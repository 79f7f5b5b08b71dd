import type { Kinds } from "../../../settings/kinds.js";
import { PHYSICS } from "../../../settings/traits.js";
import { defineEquations } from "../component.js";
import { GAS_CONSTANTS, HEIGHT, uncoupledLayers } from "../layers/layers.js";
import { layerSettings, objectionsToLayers, restingDepths } from "../layers/stack.js";
import { SHALLOW_WATER_BUDGETS } from "./budgets.js";

const settings = (kinds: Kinds) => ({
  reference_depth: kinds.positive
    .optional()
    .describe(
      "of the semi-implicit step of shallow water, m; by default the mean, raised for a fluid near twice as deep",
    )
    .meta(PHYSICS),
  ...layerSettings(kinds),
});

export const shallowWater = defineEquations({
  aliases: "swe swm",
  settings,
  levels: uncoupledLayers,
  restingDepths,
  objections: objectionsToLayers,
  async load({ reference_depth, layers }) {
    const { ShallowWater } = await import("./shallow-water.js");
    return (core) => new ShallowWater(core, reference_depth, layers?.gravities);
  },
  has: { pressure: false, ground: true, surfacePressure: false },
  mass: HEIGHT,
  ignores: GAS_CONSTANTS,
  history: ["h"],
  budgets: SHALLOW_WATER_BUDGETS,
  fortran: { field: "h", variable: "gh", lacksMean: true },
});
