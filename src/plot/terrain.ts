// A cut through levels that follow the ground, moved to their true pressures.

import { bisectRight } from "d3-array";
import { textAttribute } from "../base/dataset.js";
import type { Cut } from "./cuts.js";
import type { Scalar } from "./frame.js";
import { tableField } from "./table.js";
import { PlotVariable } from "./variable.js";

const PASCALS_IN_HPA = 100;

/**
 * `field` has its levels at the rising `heights`, which are their usual pressures in hPa or, with `isLog`, the
 * logarithms of those. The result has level k at a(k) + b(k) × the surface pressure, and no value under the ground.
 */
export function atTruePressures(
  field: Scalar,
  { dataset, days }: PlotVariable,
  record: number,
  cut: Cut,
  heights: readonly number[],
  isLog: boolean,
): Scalar {
  const axis = dataset.variables.get("lev");
  const terms = (axis && textAttribute(axis, "formula_terms")?.match(/(?<=: )\w+/g)) ?? [];
  if (terms.length === 0 || !terms.every((term) => dataset.variables.has(term))) return field;
  const [a, b] = terms.slice(0, 2).map((term) => dataset.variables.get(term)?.read() ?? []);
  const surface = new PlotVariable(dataset, terms[2], "lon");
  const along = cut.values(surface, surface.record(days[record]), 0);
  const surfaceAt = tableField(cut.places, [0], (i) => along[i] / surface.about.factor);
  const heightOf = (pascals: number): number => (isLog ? Math.log(pascals / PASCALS_IN_HPA) : pascals / PASCALS_IN_HPA);
  return (place, z) => {
    const ground = surfaceAt(place, 0);
    if (z > heightOf(ground)) return Number.NaN;
    const moved = heights.map((_, k) => heightOf(a[k] + b[k] * ground));
    const k = bisectRight(moved, z, 1, moved.length - 1);
    return field(
      place,
      heights[k - 1] + ((z - moved[k - 1]) / (moved[k] - moved[k - 1])) * (heights[k] - heights[k - 1]),
    );
  };
}
