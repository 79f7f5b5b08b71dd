// The Eliassen-Palm flux as arrows. Each component is scaled as its axis is, so that they follow the waves' paths on the page.

import { numberAttribute } from "../../base/dataset.js";
import { exp } from "../../base/math.js";
import { DEGREE } from "../../grid/grid.js";
import { quantityLabel } from "../../plot/labels.js";
import type { SectionArrows } from "../../plot/results.js";

/** CMIP's pressure, hPa, in the definitions of epfy and epfz. */
const REFERENCE = 1013.25;

/** The planet's radius is in m. */
export function fluxArrows(radius: number): SectionArrows {
  const scaled: SectionArrows["scaled"] = (latitude, height, shape, epfz) => {
    const scaleHeight = numberAttribute(epfz, "scale_height") ?? 7000;
    const depth = (scaleHeight * (height.from - height.to)) / (height.isLog ? 1 : REFERENCE);
    const stretch = (shape * radius * (latitude.to - latitude.from) * DEGREE) / depth;
    return {
      weights(level) {
        // The flux fades with the density, so the weight keeps the stratosphere's in sight.
        const weight = Math.sqrt(REFERENCE / exp(level));
        return height.isLog ? [weight, weight * stretch] : [REFERENCE / level, stretch];
      },
      key: (reference) =>
        `Eliassen-Palm flux${height.isLog ? " × √(p₀/p)" : ""}: ${quantityLabel(reference, "m3 s-2")} northward, or ${quantityLabel(reference / stretch, "m3 s-2")} upward`,
    };
  };
  return { components: ["epfy", "epfz"], over: "utendepfd", scaled };
}
