// Fields that every equation set has.

import type { Variable } from "../timestep/state.js";
import type { Fluid } from "./fluid.js";
import { isFlat } from "./ground.js";
import type { GridView, Recipe, Recipes, Rows } from "./view.js";

function windComponent(view: GridView, component: "east" | "north"): Rows {
  const timesCosine = view.channel(view.fluid.equations.flow.wind[component]);
  return view.levelled((out, k) => view.kernels.timesZonal(out, timesCosine()[k], view.band.secant));
}

function copyOf(view: GridView, { now }: Variable): Rows {
  return view.synthesised("levels", (wave, out) => view.sphere.operators.copy(wave, out, now));
}

function inverseLaplacian(view: GridView, { now }: Variable): Rows {
  const { operators } = view.sphere;
  return view.synthesised("levels", (wave, out) => {
    operators.clear(wave, out);
    operators.add(wave, out, now, -1, operators.inverseNegativeLaplacian);
  });
}

function relativeVorticity(view: GridView): Rows {
  const { core, equations } = view.fluid;
  if (core.tilt !== 0) return copyOf(view, equations.flow.vorticity);
  const absolute = view.channel(equations.flow.absoluteVorticity);
  return view.levelled((out, k) =>
    view.kernels.minusZonal(out, absolute()[k], 2 * core.planet.rotation, view.band.sine),
  );
}

export function flowFields(fluid: Fluid): Recipes {
  const { flow } = fluid.equations;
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
      build: (view) => copyOf(view, flow.divergence),
    },
    u: {
      units: "m s-1",
      description: "eastward wind",
      standardName: "eastward_wind",
      inZonalMeans: true,
      build: (view) => windComponent(view, "east"),
    },
    v: {
      units: "m s-1",
      description: "northward wind",
      standardName: "northward_wind",
      inZonalMeans: true,
      build: (view) => windComponent(view, "north"),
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
  };
}

export const OROGRAPHY: Recipe = {
  units: "m",
  description: "height of the ground",
  standardName: "surface_altitude",
  surface: true,
  constant: true,
  build(view) {
    const { ground, planet, sphere } = view.fluid.core;
    if (isFlat(view.fluid.core)) return view.uniform([0]);
    return view.synthesised("surface", (wave, out) => {
      sphere.operators.clear(wave, out);
      sphere.operators.add(wave, out, ground, 1 / planet.gravity);
    });
  },
};

/** A helper of other recipes. */
export function internal(build: Recipe["build"]): Recipe {
  return { units: "", description: "", internal: true, build };
}
