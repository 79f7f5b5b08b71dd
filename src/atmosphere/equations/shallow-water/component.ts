import { type LayerSettings, layerSettings } from "../../../engine/layers.js";
import type { Kinds } from "../../../settings/kinds.js";
import { PHYSICS } from "../../../settings/traits.js";
import type { Core } from "../../fluid/core.js";
import { defineEquations } from "../component.js";
import { GAS_CONSTANTS, LAYERED } from "../layers/layers.js";
import { SHALLOW_WATER_BUDGETS } from "./budgets.js";
import type { Layering } from "./layering.js";

const settings = (kinds: Kinds) => ({
  reference_depth: kinds.positive
    .optional()
    .describe(
      "of the semi-implicit step of shallow water, m; by default the mean, raised for a fluid near twice as deep",
    )
    .meta(PHYSICS),
  ...layerSettings(kinds),
});

/** A stack needs a library of matrices, so it is loaded only if there is one. */
export async function loadLayering({ layers }: LayerSettings): Promise<(core: Core) => Layering> {
  if (!layers) return (await import("./layering.js")).uncoupled;
  const { stacked } = await import("./stacked.js");
  return (core) => stacked(core, layers.gravities);
}

export const shallowWater = defineEquations({
  ...LAYERED,
  aliases: "swe swm",
  settings,
  async load(given) {
    const [{ shallowWaterEquations }, layering] = [await import("./shallow-water.js"), await loadLayering(given)];
    return (core) => shallowWaterEquations(core, layering(core), given.reference_depth);
  },
  ignores: GAS_CONSTANTS,
  isDifferentiable: true,
  history: ["h"],
  budgets: SHALLOW_WATER_BUDGETS,
  fortran: { field: "h", variable: "gh", lacksMean: true },
});
