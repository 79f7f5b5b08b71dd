import { neighbours } from "../../../transforms/channel.js";
import type { Vector } from "../../../transforms/operators.js";
import { FIELDS } from "../../fluid/field-catalog.js";
import { internal } from "../../fluid/flow-fields.js";
import type { GridView, Recipes, Rows } from "../../fluid/view.js";
import type { Columns } from "./columns.js";
import type * as Kernels from "./fields.kernel.js";

type Build<Set, Result = Rows> = (view: GridView, equations: Set) => Result;

/** The prognostic thermal variable. */
export function thermalVariable(view: GridView, equations: Columns): Rows {
  return view.scaled(view.channel(equations.anomaly), 1, equations.reference);
}

function ertel(view: GridView, { east, north }: Vector<Rows>): Rows {
  const kernels = view.sphere.arena.kernels<typeof Kernels>();
  const { gravity } = view.fluid.core.planet;
  const absolute = view.channel(view.fluid.equations.flow.absoluteVorticity);
  const fields = ["u", "v", "theta", "pressure"].map((name) => view.field(name));
  return view.levelled((out, k) => {
    const [u, v, theta, pressure] = fields.map((field) => neighbours(field(), k));
    const gradient = { east: east()[k], north: north()[k] };
    kernels.ertelVorticity(out, absolute()[k], { u, v, theta, pressure }, gradient, gravity, view.band);
  });
}

/** A vertical coordinate supplies these, and `pressure`. */
export function columnFields<Set extends Columns>(
  equations: Set,
  builds: Record<"theta" | "temp" | "omega" | "geopotential", Build<Set>> & { thetaGradient: Build<Set, Vector<Rows>> },
): Recipes {
  return {
    div: { ...FIELDS.div, build: (view) => view.channel(equations.divergence) },
    theta: { ...FIELDS.theta, inZonalMeans: true, build: (view) => builds.theta(view, equations) },
    temp: { ...FIELDS.temp, inZonalMeans: true, build: (view) => builds.temp(view, equations) },
    omega: { ...FIELDS.omega, build: (view) => builds.omega(view, equations) },
    geopotential: { ...FIELDS.geopotential, build: (view) => builds.geopotential(view, equations) },
    inverseTheta: internal((view) => {
      const [theta, one] = [view.field("theta"), view.uniform([1])];
      return view.levelled((out, k) => view.kernels.divideRows(out, one()[0], theta()[k], 0));
    }),
    pv: {
      units: "K m2 kg-1 s-1",
      description: "Ertel potential vorticity",
      standardName: "ertel_potential_vorticity",
      build: (view) => ertel(view, builds.thetaGradient(view, equations)),
    },
  };
}
