// Fields that every equation set has.

import type { Variable } from "../../timestep/state.js";
import { groundHeight, overCosine } from "./air.js";
import { type Core, isFlat } from "./core.js";
import { FIELDS } from "./field-catalog.js";
import type { Flow } from "./flow.js";
import type { GridView, Recipe, Recipes, Rows } from "./view.js";

function inverseLaplacian(view: GridView, { now }: Variable): Rows {
  const { operators } = view.sphere;
  return view.synthesised("levels", (wave, out) => {
    operators.clear(wave, out);
    operators.add(wave, out, now, -1, operators.inverseNegativeLaplacian);
  });
}

function relativeVorticity(view: GridView): Rows {
  const { core, equations } = view.fluid;
  if (core.tilt !== 0) return view.copyOf(equations.flow.vorticity.now);
  const absolute = view.channel(equations.flow.absoluteVorticity);
  return view.levelled((out, k) =>
    view.kernels.minusZonal(out, absolute()[k], 2 * core.planet.rotation, view.band.sine),
  );
}

export function flowFields(flow: Flow): Recipes {
  return {
    vor: { ...FIELDS.vor, build: relativeVorticity },
    div: { ...FIELDS.div, build: (view) => view.copyOf(flow.divergence.now) },
    u: { ...FIELDS.u, inZonalMeans: true, build: (view) => overCosine(view, view.channel(flow.wind.east)) },
    v: { ...FIELDS.v, inZonalMeans: true, build: (view) => overCosine(view, view.channel(flow.wind.north)) },
    psi: { ...FIELDS.psi, build: (view) => inverseLaplacian(view, flow.vorticity) },
    chi: { ...FIELDS.chi, build: (view) => inverseLaplacian(view, flow.divergence) },
    density: internal((view) => view.uniform(view.fluid.core.levels.map(() => 1))),
  };
}

export function orographyField(core: Core): Recipe {
  return {
    ...FIELDS.orography,
    surface: true,
    get constant() {
      return !core.groundMoves;
    },
    build: (view) => (isFlat(core) ? view.uniform([0]) : groundHeight(view)),
  };
}

/** A helper of other recipes. */
export function internal(build: Recipe["build"]): Recipe {
  return { units: "", description: "", internal: true, build };
}
