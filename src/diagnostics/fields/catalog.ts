import { badInput } from "../../base/errors.js";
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
  const own = { ...flowFields(model), ...OWN_FIELDS[model.name](model) };
  // ps, h and temp also tell other code which equations these are.
  const taken = model.tracers.find(
    ({ name }) => name in own || ["ps", "h", "temp", "theta", "orography"].includes(name),
  );
  if (taken) badInput(`tracers.${taken.name}: the model has a variable of that name. Call the tracer something else.`);
  return new GridView(model, { ...own, ...tracerFields(model) });
}
