import type { GridView, Rows } from "../fluid/view.js";
import { bracketOf, positionOf } from "./brackets.js";
import type * as Kernels from "./isobaric.kernel.js";

/** Their logarithms are interpolated, so that θ = T (p₀/p)^κ holds on the surface too. */
const GEOMETRIC = ["theta", "temp", "pressure"];

/** Linear in ln θ. Where a surface lies beyond the end levels it gets the value `missing`. */
export function onIsentropes(view: GridView, name: string, thetas: readonly number[], missing: number): Rows {
  const kernels = view.sphere.arena.kernels<typeof Kernels>();
  const surfaces = thetas.map((theta) => ({
    field: bracketOf(view, name, 1 / theta, "inverseTheta"),
    position: positionOf(view, 1 / theta, "inverseTheta"),
  }));
  return view.derived(thetas.length, (rows) => {
    for (const [index, { field, position }] of surfaces.entries())
      kernels.interpolateWithin(rows[index], field(), position(), GEOMETRIC.includes(name), missing);
  });
}
