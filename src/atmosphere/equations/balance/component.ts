import { defineEquations } from "../component.js";
import { GAS_CONSTANTS, HEIGHT, uncoupledLayers } from "../layers/layers.js";
import { layerSettings, objectionsToLayers, restingDepths } from "../layers/stack.js";
import { SHALLOW_WATER_BUDGETS } from "../shallow-water/budgets.js";

export const balance = defineEquations({
  settings: layerSettings,
  levels: uncoupledLayers,
  restingDepths,
  objections: (settings) => [
    ...objectionsToLayers(settings),
    {
      key: settings.layers ? "layers" : "plev",
      cause:
        settings.plev > 1 && "the balance equations have one layer. For more, use --equations qg or shallow-water.",
    },
  ],
  async load({ layers }) {
    const { BalanceEquations } = await import("./balance.js");
    return (core) => new BalanceEquations(core, layers?.gravities);
  },
  has: { pressure: false, ground: true, surfacePressure: false },
  mass: HEIGHT,
  isBalanced: true,
  ignores: [...GAS_CONSTANTS, "initial.div"],
  history: ["h"],
  budgets: SHALLOW_WATER_BUDGETS,
  fortran: { field: "h", variable: "gh", lacksMean: true },
});
