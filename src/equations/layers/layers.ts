// Fields of the one-layer models.

import { internal, OROGRAPHY } from "../../fluid/flow-fields.js";
import type { Fluid } from "../../fluid/fluid.js";
import { isFlat } from "../../fluid/ground.js";
import type { Recipe, Recipes } from "../../fluid/view.js";
import type { ShallowWater } from "./shallow-water.js";

const potentialVorticity: Recipe["build"] = (view) => {
  const absolute = view.channel(view.fluid.equations.flow.absoluteVorticity);
  const density = view.field("density");
  return view.levelled((out, k) => view.kernels.divideRows(out, absolute()[k], density()[k], 0));
};

export function barotropicFields({ core }: Fluid): Recipes {
  return {
    pv: { units: "s-1", description: "absolute vorticity", build: potentialVorticity },
    density: internal((view) => view.uniform(core.levels.map(() => 1))),
  };
}

export function shallowWaterFields(fluid: Fluid): Recipes {
  const equations = fluid.equations as ShallowWater;
  const { gravity } = fluid.core.planet;
  return {
    h: {
      units: "m",
      description: "height of the free surface",
      build(view) {
        const depth = view.field("density");
        if (isFlat(fluid.core)) return depth;
        const ground = view.field("orography");
        return view.levelled((out, k) => view.kernels.addRows(out, depth()[k], ground()[0]));
      },
    },
    pv: { units: "m-1 s-1", description: "potential vorticity", build: potentialVorticity },
    geopotential: {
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
    },
    orography: OROGRAPHY,
    // The depth, m.
    density: internal((view) => {
      const anomaly = view.channel(equations.depthAnomaly);
      return view.scaled(
        (k) => anomaly()[k],
        () => 1 / gravity,
        (k) => equations.meanGeopotential[k] / gravity,
      );
    }),
  };
}
