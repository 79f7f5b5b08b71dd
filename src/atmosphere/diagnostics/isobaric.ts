// Fields on fixed pressures. Between levels they are linear in ln p, and beyond the end levels they keep their values,
// but for those that the hydrostatic equation ties together. Temperature, potential temperature and geopotential go on
// isothermally above the top level, and with the lapse rate of the lowest two below those.

import { pow } from "../../base/math.js";
import type { Row } from "../../kernels/language.js";
import type { GridView, Rows } from "../fluid/view.js";
import { bracketOf, positionOf } from "./brackets.js";
import type * as Kernels from "./isobaric.kernel.js";

function interpolation(view: GridView, name: string, pressure: number): (out: Row) => void {
  const kernels = view.sphere.arena.kernels<typeof Kernels>();
  const { gasConstant, kappa, pressure: reference } = view.fluid.core.planet;
  const position = positionOf(view, pressure);
  const field = bracketOf(view, name === "theta" ? "temp" : name, pressure);
  if (name === "temp" || name === "theta") {
    const scale = name === "theta" ? pow(reference / pressure, kappa) : 1;
    return (out) => kernels.interpolateTemperature(out, field(), position(), kappa, scale);
  }
  if (name !== "geopotential") return (out) => kernels.interpolateLinearly(out, field(), position());
  const temp = bracketOf(view, "temp", pressure);
  return (out) => kernels.interpolateGeopotential(out, field(), temp(), position(), kappa, gasConstant);
}

/** Pressures are in Pa. Points under the ground get the value `underground`, if one is given. */
export function onPressures(view: GridView, name: string, pressures: readonly number[], underground?: number): Rows {
  const interpolations = pressures.map((pressure) => interpolation(view, name, pressure));
  const surface = view.surfacePressure();
  return view.derived(pressures.length, (rows) => {
    for (const [index, out] of rows.entries()) {
      interpolations[index](out);
      if (underground !== undefined)
        view.sphere.arena.kernels<typeof Kernels>().maskUnderground(out, surface()[0], pressures[index], underground);
    }
  });
}
