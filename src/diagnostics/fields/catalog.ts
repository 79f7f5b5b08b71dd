import { badInput } from "../../base/errors.js";
import type { EquationsName } from "../../equations/catalog.js";
import { hybridLevelFields } from "../../equations/hybrid/fields.js";
import { barotropicFields, shallowWaterFields } from "../../equations/layers/layers.js";
import { pressureLevelFields } from "../../equations/primitive/fields.js";
import { flowFields, tracerFields } from "../../fluid/flow-fields.js";
import type { Fluid } from "../../fluid/fluid.js";
import { GridView, type Recipes } from "../../fluid/view.js";

const OWN_FIELDS: Readonly<Record<EquationsName, (fluid: Fluid) => Recipes>> = {
  "shallow-water": shallowWaterFields,
  barotropic: barotropicFields,
  primitive: pressureLevelFields,
  hybrid: hybridLevelFields,
};

export function createView(fluid: Fluid): GridView {
  const own = { ...flowFields(fluid), ...OWN_FIELDS[fluid.name](fluid) };
  // ps, h and temp also tell other code which equations these are.
  const taken = fluid.tracers.find(
    ({ name }) => name in own || ["ps", "h", "temp", "theta", "orography"].includes(name),
  );
  if (taken) badInput(`tracers.${taken.name}: the model has a variable of that name. Call the tracer something else.`);
  return new GridView(fluid, { ...own, ...tracerFields(fluid) });
}
