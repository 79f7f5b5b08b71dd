// Fields of the one-layer models.

import { isFlat } from "../../equations/ground.js";
import type { Model } from "../../equations/model.js";
import type { ShallowWater } from "../../equations/shallow-water.js";
import type { Recipe, Recipes } from "../view.js";
import { internal, OROGRAPHY } from "./flow.js";

const potentialVorticity: Recipe["build"] = (view) => {
  const absolute = view.channel(view.model.equations.flow.absoluteVorticity);
  const density = view.field("density");
  return view.levelled((out, k) => view.kernels.divideRows(out, absolute()[k], density()[k], 0));
};

export function barotropicFields({ core }: Model): Recipes {
  return {
    pv: { units: "s-1", description: "absolute vorticity", build: potentialVorticity },
    density: internal((view) => view.uniform(core.levels.map(() => 1))),
  };
}

export function shallowWaterFields(model: Model): Recipes {
  const equations = model.equations as ShallowWater;
  const { gravity } = model.core.planet;
  return {
    h: {
      units: "m",
      description: "height of the free surface",
      build(view) {
        const depth = view.field("density");
        if (isFlat(model.core)) return depth;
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
