import type { EquationsName } from "../../equations/catalog.js";
import type { Model } from "../../equations/model.js";
import { GridView, type Recipes } from "../view.js";
import { flowFields, tracerFields } from "./flow.js";
import { hybridLevelFields } from "./hybrid-levels.js";
import { barotropicFields, shallowWaterFields } from "./layers.js";
import { pressureLevelFields } from "./pressure-levels.js";

const OWN_FIELDS: Readonly<Record<EquationsName, (model: Model) => Recipes>> = {
  "shallow-water": shallowWaterFields,
  barotropic: barotropicFields,
  primitive: pressureLevelFields,
  hybrid: hybridLevelFields,
};

export function createView(model: Model): GridView {
  return new GridView(model, { ...flowFields(model), ...OWN_FIELDS[model.name](model), ...tracerFields(model) });
}
