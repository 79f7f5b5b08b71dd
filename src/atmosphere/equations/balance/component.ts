import { objectionsToLayers } from "../../../engine/layers.js";
import { defineEquations } from "../component.js";
import { GAS_CONSTANTS, LAYERED } from "../layers/layers.js";
import { loadLayering, shallowWater } from "../shallow-water/component.js";

export const balance = defineEquations({
  ...LAYERED,
  objections: (settings) => [
    ...objectionsToLayers(settings),
    {
      key: "arithmetic",
      cause:
        settings.arithmetic === 32 &&
        "the balance equations iterate to eight digits, which needs 64 bits. Leave it out, or use --equations qg.",
    },
    {
      key: settings.layers ? "layers" : "plev",
      cause:
        settings.plev > 1 && "the balance equations have one layer. For more, use --equations qg or shallow-water.",
    },
  ],
  async load(given) {
    const [{ balanceEquations }, layering] = [await import("./balance.js"), await loadLayering(given)];
    return (core) => balanceEquations(core, layering(core));
  },
  isBalanced: true,
  ignores: [...GAS_CONSTANTS, "initial.div"],
  history: shallowWater.history,
  budgets: shallowWater.budgets,
  fortran: shallowWater.fortran,
});
