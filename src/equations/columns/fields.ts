// Fields of the primitive equations in either vertical coordinate.

import type { Fluid } from "../../fluid/fluid.js";
import type { GridView, Recipe, Recipes, Rows } from "../../fluid/view.js";
import { neighbours } from "../../transforms/channel.js";
import type { Vector } from "../../transforms/operators.js";
import type { Columns } from "./columns.js";
import type * as Kernels from "./fields.kernel.js";

type Build = Recipe["build"];

/** The prognostic thermal variable. */
export const thermalVariable: Build = (view) => {
  const equations = view.fluid.equations as Columns;
  const anomaly = view.channel(equations.anomaly);
  return view.scaled(
    (k) => anomaly()[k],
    () => 1,
    (k) => equations.reference[k],
  );
};

/** cos φ times its gradient. */
export function thermalGradient(view: GridView): Vector<Rows> {
  return view.gradient((view.fluid.equations as Columns).thermal.now);
}

function ertel(view: GridView, { east, north }: Vector<Rows>): Rows {
  const kernels = view.sphere.arena.kernels<typeof Kernels>();
  const absolute = view.channel(view.fluid.equations.flow.absoluteVorticity);
  const fields = ["u", "v", "theta", "pressure"].map((name) => view.field(name));
  return view.levelled((out, k) => {
    const [u, v, theta, pressure] = fields.map((field) => neighbours(field(), k));
    const gradient = { east: east()[k], north: north()[k] };
    kernels.ertelVorticity(
      out,
      absolute()[k],
      { u, v, theta, pressure },
      gradient,
      view.fluid.core.planet.gravity,
      view.band,
    );
  });
}

/** A vertical coordinate supplies these, and the internal `pressure` (of full levels) and `density`. */
export function columnFields(
  fluid: Fluid,
  builds: Record<"theta" | "temp" | "omega" | "geopotential", Build> & { thetaGradient(view: GridView): Vector<Rows> },
): Recipes {
  const { divergence } = fluid.equations as Columns;
  return {
    div: {
      units: "s-1",
      description: "divergence",
      standardName: "divergence_of_wind",
      build: (view) => view.channel(divergence),
    },
    theta: {
      units: "K",
      description: "potential temperature",
      standardName: "air_potential_temperature",
      build: builds.theta,
    },
    temp: { units: "K", description: "temperature", standardName: "air_temperature", build: builds.temp },
    omega: {
      units: "Pa s-1",
      description: "vertical velocity in pressure",
      standardName: "lagrangian_tendency_of_air_pressure",
      build: builds.omega,
    },
    geopotential: {
      units: "m2 s-2",
      description: "geopotential",
      standardName: "geopotential",
      build: builds.geopotential,
    },
    pv: {
      units: "K m2 kg-1 s-1",
      description: "Ertel potential vorticity",
      standardName: "ertel_potential_vorticity",
      build: (view) => ertel(view, builds.thetaGradient(view)),
    },
  };
}
