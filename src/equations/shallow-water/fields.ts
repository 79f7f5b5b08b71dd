import type { Core } from "../../fluid/equation-set.js";
import { internal, orographyField } from "../../fluid/flow-fields.js";
import { isFlat } from "../../fluid/ground.js";
import type { Recipes } from "../../fluid/view.js";
import { potentialVorticity } from "../layers/layers.js";
import type { ShallowWater } from "./shallow-water.js";

export function shallowWaterFields(equations: ShallowWater, core: Core): Recipes {
  const { gravity } = core.planet;
  return {
    h: {
      units: "m",
      description: "height of the free surface",
      inZonalMeans: true,
      build(view) {
        const depth = view.field("density");
        if (isFlat(core)) return depth;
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
    orography: orographyField(core),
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
