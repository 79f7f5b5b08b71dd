// Fields of the primitive equations in either vertical coordinate.

import type { Columns } from "../../equations/columns.js";
import type { Model } from "../../equations/model.js";
import type { GridView, Recipe, Recipes, Rows } from "../view.js";

type Build = Recipe["build"];

/** The prognostic thermal variable. */
export const thermalVariable: Build = (view) => {
  const equations = view.model.equations as Columns;
  const anomaly = view.channel(equations.anomaly);
  return view.scaled(
    (k) => anomaly()[k],
    () => 1,
    (k) => equations.reference[k],
  );
};

/** cos φ times its gradient: the eastward rows, then the northward ones. */
export const thermalGradient: Build = (view) => {
  const { now } = (view.model.equations as Columns).thermal;
  return view.synthesised(2 * now.count, (wave, out) => view.sphere.operators.gradient(wave, out, now));
};

/** Ertel's −g (η ∂θ/∂p − ∂v/∂p ∂θ/∂x + ∂u/∂p ∂θ/∂y), which keeps its form on sloping levels. */
function ertel(view: GridView, thetaGradient: Rows): Rows {
  const { levels, planet } = view.model.core;
  const absolute = view.channel(view.model.equations.flow.absoluteVorticity);
  const [u, v, theta, pressure] = ["u", "v", "theta", "pressure"].map((name) => view.field(name));
  return view.levelled((out, k) => {
    const [above, below] = [Math.max(k - 1, 0), Math.min(k + 1, levels.count - 1)];
    const [us, vs, thetas, ps, eta] = [u(), v(), theta(), pressure(), absolute()[k]];
    const [east, north] = [thetaGradient()[k], thetaGradient()[levels.count + k]];
    for (let i = 0; i < out.length; i++) {
      const tilting = (us[below][i] - us[above][i]) * north[i] - (vs[below][i] - vs[above][i]) * east[i];
      const stretching = eta[i] * (thetas[below][i] - thetas[above][i]);
      out[i] = (-planet.gravity * (stretching + tilting / view.ring.cosLat)) / (ps[below][i] - ps[above][i]);
    }
  });
}

/** A vertical coordinate supplies these, and the internal `pressure` (of full levels) and `density`. */
export function columnFields(
  model: Model,
  builds: Record<"theta" | "temp" | "omega" | "geopotential" | "thetaGradient", Build>,
): Recipes {
  const { divergence } = model.equations as Columns;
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
