// Fields that every equation set has.

import type { Variable } from "../../timestep/state.js";
import { groundHeight, overCosine } from "./air.js";
import { type Core, isFlat } from "./core.js";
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
    vor: {
      units: "s-1",
      description: "relative vorticity",
      standardName: "atmosphere_relative_vorticity",
      build: relativeVorticity,
    },
    div: {
      units: "s-1",
      description: "divergence",
      standardName: "divergence_of_wind",
      build: (view) => view.copyOf(flow.divergence.now),
    },
    u: {
      units: "m s-1",
      description: "eastward wind",
      standardName: "eastward_wind",
      inZonalMeans: true,
      build: (view) => overCosine(view, view.channel(flow.wind.east)),
    },
    v: {
      units: "m s-1",
      description: "northward wind",
      standardName: "northward_wind",
      inZonalMeans: true,
      build: (view) => overCosine(view, view.channel(flow.wind.north)),
    },
    psi: {
      units: "m2 s-1",
      description: "streamfunction",
      standardName: "atmosphere_horizontal_streamfunction",
      build: (view) => inverseLaplacian(view, flow.vorticity),
    },
    chi: {
      units: "m2 s-1",
      description: "velocity potential",
      standardName: "atmosphere_horizontal_velocity_potential",
      build: (view) => inverseLaplacian(view, flow.divergence),
    },
    density: internal((view) => view.uniform(view.fluid.core.levels.map(() => 1))),
  };
}

export function orographyField(core: Core): Recipe {
  return {
    units: "m",
    description: "height of the ground",
    standardName: "surface_altitude",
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
