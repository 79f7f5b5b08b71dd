// A slab of water that does not flow or freeze. mixing.ts warms it together with the air above.

import { idleWhen } from "../../../settings/traits.js";
import { FIELDS } from "../../fluid/field-catalog.js";
import { equatorToPole } from "../../fluid/points.js";
import { defineForcing, needsColumns } from "../component.js";
import { type BandPhysics, ORDER } from "../physics/band-physics.js";
import { MIXING } from "./mixing.js";
import { declare } from "./shared.js";

/** Of sea water, J/(m³ K). */
const HEAT_CAPACITY = 1035 * 3989.24495;

export const slab = defineForcing({
  settings: ({ positive, number, boolean }) => ({
    depth: positive
      .default(2.5)
      .describe("of the water, m")
      .meta(
        idleWhen(
          ({ beside }) => !!beside("fixed") && "forcing.slab.fixed holds the temperature. Leave out one of them.",
        ),
      ),
    temperature: positive.default(285).describe("global mean of its initial temperature, K"),
    contrast: number.default(40).describe("the equator less the poles, K; it goes as sin² φ"),
    fixed: boolean.default(false).describe("hold that temperature, as a fixed sea surface"),
  }),
  objections: ({ temperature, contrast }, context) => [
    ...needsColumns("forcing.slab", context),
    {
      key: "forcing.slab",
      cause:
        temperature <= Math.max((2 * contrast) / 3, -contrast / 3) &&
        "its temperature would not be positive everywhere. Give it in K.",
    },
  ],
  initialises: ({ fixed }): Record<string, string[]> =>
    fixed ? {} : { surface_temperature: ["temperature", "contrast"] },
  build({ depth, temperature, contrast, fixed }) {
    const profile = equatorToPole(temperature, contrast);
    const bind: BandPhysics["bind"] = ({ sphere, rate, step }) => {
      const response = fixed ? 0 : step / (depth * HEAT_CAPACITY);
      return () => sphere.arena.kernels().fillRow(rate.outputs.slab_response, response);
    };
    const surface_temperature = {
      ...FIELDS.surface_temperature,
      ...(fixed ? { prescribed: profile } : { initial: profile }),
    };
    return {
      physics: [
        { order: ORDER.early, surface: { surface_temperature }, outputs: declare("slab_response"), bind },
        MIXING,
      ],
    };
  },
});
