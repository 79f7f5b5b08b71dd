import type { Core } from "../../fluid/equation-set.js";
import { internal, orographyField } from "../../fluid/flow-fields.js";
import { isFlat } from "../../fluid/ground.js";
import type { Recipes } from "../../fluid/view.js";
import { geopotentialOfTops, potentialVorticity } from "../layers/layers.js";
import type { ShallowWater } from "./shallow-water.js";

export function shallowWaterFields(equations: ShallowWater, core: Core): Recipes {
  const { gravity } = core.planet;
  return {
    h: {
      units: "m",
      description: equations.gravities ? "height of the top of the layer" : "height of the free surface",
      inZonalMeans: true,
      build(view) {
        const depth = view.field("density");
        if (isFlat(core) && equations.isOnGround(0)) return depth;
        const ground = view.field("orography");
        return view.derived(core.levels.count, (tops) => {
          for (let k = tops.length - 1; k >= 0; k--)
            view.kernels.addRows(tops[k], depth()[k], equations.isOnGround(k) ? ground()[0] : tops[k + 1]);
        });
      },
    },
    pv: { units: "m-1 s-1", description: "potential vorticity", build: potentialVorticity },
    geopotential: geopotentialOfTops(gravity),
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
