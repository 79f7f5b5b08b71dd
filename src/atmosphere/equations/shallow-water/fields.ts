import { type Core, isFlat } from "../../fluid/core.js";
import { internal, orographyField } from "../../fluid/flow-fields.js";
import type { Recipes } from "../../fluid/view.js";
import { geopotentialOfTops, potentialVorticity } from "../layers/layers.js";
import type { Depths } from "./depths.js";

export function shallowWaterFields(equations: { depths: Depths; gravities?: unknown }, core: Core): Recipes {
  const { depths } = equations;
  const { gravity } = core.planet;
  return {
    h: {
      units: "m",
      description: equations.gravities ? "height of the top of the layer" : "height of the free surface",
      inZonalMeans: true,
      build(view) {
        const depth = view.field("density");
        if (isFlat(core) && depths.isOnGround(0)) return depth;
        const ground = view.field("orography");
        return view.derived(core.levels.count, (tops) => {
          for (let k = tops.length - 1; k >= 0; k--)
            view.kernels.addRows(tops[k], depth()[k], depths.isOnGround(k) ? ground()[0] : tops[k + 1]);
        });
      },
    },
    pv: { units: "m-1 s-1", description: "potential vorticity", build: potentialVorticity },
    geopotential: geopotentialOfTops(gravity),
    orography: orographyField(core),
    // The depth, m.
    density: internal((view) => {
      const anomaly = view.channel(depths.anomaly);
      return view.levelled((out, k) =>
        view.kernels.scaleRow(out, anomaly()[k], 1 / gravity, depths.means[k] / gravity),
      );
    }),
  };
}
