// Fields on isobaric and isentropic surfaces. On isobars they are linear in ln p between levels, and constant beyond
// the end levels. Temperature, θ and geopotential are extrapolated hydrostatically instead: isothermally above the top
// level, and with the lapse rate of the lowest two levels below them.

import { pow } from "../../base/math.js";
import type { Row } from "../../kernels/language.js";
import type { GridView, Rows } from "../fluid/view.js";

import type * as Kernels from "./interpolation.kernel.js";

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

/** A field on the two levels around the surface where `coordinate`, which rises downward, has that value. */
function bracketOf(view: GridView, name: string, value: number, coordinate = "pressure"): () => Kernels.LevelPair {
  const kernels = view.sphere.arena.kernels<typeof Kernels>();
  const [field, onLevels] = [view.field(name), view.field(coordinate)];
  const rows = view.once(`${name} around ${coordinate} ${value}`, () =>
    view.derived(2, ([upper, lower]) => {
      const levels = field();
      for (let k = 0; k + 1 < levels.length; k++) {
        const next = { upper: levels[k], lower: levels[k + 1] };
        kernels.lowerBracket({ upper, lower }, next, onLevels()[k], k > 0 ? value : Number.POSITIVE_INFINITY);
      }
    }),
  );
  return () => ({ upper: rows()[0], lower: rows()[1] });
}

function positionOf(view: GridView, value: number, coordinate = "pressure"): () => Kernels.Position {
  const bracket = bracketOf(view, coordinate, value, coordinate);
  const named = ([span, weight, beyond]: readonly Row[]): Kernels.Position => ({ span, weight, beyond });
  const rows = view.once(`position of ${coordinate} ${value}`, () =>
    view.derived(3, (out) => view.sphere.arena.kernels<typeof Kernels>().locateInBracket(named(out), bracket(), value)),
  );
  return () => named(rows());
}
