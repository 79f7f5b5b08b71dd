// The Eliassen-Palm flux as arrows. Each component is scaled as its axis is, so that they follow the waves' paths on the page.

import { DEGREE } from "../grid/grid.js";
import type { VectorField } from "./arrows.js";
import type { Axis } from "./axes.js";
import type { Field } from "./frame.js";
import type { HeightAxis } from "./height-axis.js";
import { quantityLabel } from "./labels.js";

/** CMIP's pressure, hPa, in the definitions of epfy and epfz. */
const REFERENCE = 1013.25;

interface Geometry {
  readonly latitude: Axis;
  readonly height: HeightAxis;
  /** The plot's height over its width. */
  readonly shape: number;
  /** Both in m. */
  readonly radius: number;
  readonly scaleHeight: number;
}

export function fluxArrows({ latitude, height, shape, radius, scaleHeight }: Geometry): {
  field(epfy: Field, epfz: Field): VectorField;
  key(reference: number): string;
} {
  const depth = (scaleHeight * (height.from - height.to)) / (height.isLog ? 1 : REFERENCE);
  const stretch = (shape * radius * (latitude.to - latitude.from) * DEGREE) / depth;
  return {
    field: (epfy, epfz) => (lat, level) => {
      // The flux fades with the density, so the weight keeps the stratosphere's in sight.
      const weight = height.isLog ? Math.sqrt(REFERENCE / Math.exp(level)) : 1;
      return [epfy(lat, level) * (height.isLog ? weight : REFERENCE / level), epfz(lat, level) * weight * stretch];
    },
    key: (reference) =>
      `Eliassen-Palm flux${height.isLog ? " × √(p₀/p)" : ""}: ${quantityLabel(reference, "m3 s-2")} northward, or ${quantityLabel(reference / stretch, "m3 s-2")} upward`,
  };
}
