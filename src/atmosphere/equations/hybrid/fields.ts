// The fields of hybrid levels; hybrid.ts has the formulas.

import type { Row } from "../../../kernels/language.js";
import type { Channel } from "../../../transforms/channel.js";
import type { Vector } from "../../../transforms/operators.js";
import { levelPressures } from "../../fluid/air.js";
import type { Core } from "../../fluid/core.js";
import type { Vapour } from "../../fluid/equation-set.js";
import { FIELDS } from "../../fluid/field-catalog.js";
import { internal, orographyField } from "../../fluid/flow-fields.js";
import type { MovingSurface } from "../../fluid/prognostics.js";
import type { GridView, Recipes, Rows } from "../../fluid/view.js";
import type { Columns } from "../columns/columns.js";
import { columnFields, thermalVariable } from "../columns/fields.js";
import type * as Kernels from "./fields.kernel.js";
import type { HybridLayer } from "./hybrid.kernel.js";

interface HybridColumns extends Columns {
  readonly layers: readonly HybridLayer[];
  readonly logPressure: Channel;
  readonly logPressureGradient: Vector<Channel>;
  readonly surface: MovingSurface;
  readonly vapour?: Vapour;
  readonly density: { compute(out: Row, level: number, air: { ps: Rows }): void };
}

function omega(view: GridView, { layers, logPressureGradient }: HybridColumns): Rows {
  const kernels = view.sphere.arena.kernels<typeof Kernels>();
  const [east, north] = [view.channel(logPressureGradient.east), view.channel(logPressureGradient.north)];
  const [u, v, divergence, pressure, ps] = ["u", "v", "div", "pressure", "ps"].map((name) => view.field(name));
  const [above] = view.sphere.newRows(1);
  return view.levelled((out, k) => {
    const surface = { ps: ps()[0], gradient: { east: east()[0], north: north()[0] } };
    if (k === 0) view.kernels.fillRow(above, 0);
    const wind = { east: u()[k], north: v()[k] };
    kernels.hybridOmega(out, above, wind, divergence()[k], pressure()[k], surface, layers[k], view.band);
  });
}

function virtualTemperature(view: GridView, { tracer, lightness }: Vapour): Rows {
  const [temp, factor] = [view.field("temp"), view.scaled(view.field(tracer.name), lightness, 1)];
  return view.levelled((out, k) => {
    view.kernels.fillRow(out, 0);
    view.kernels.addProduct(out, temp()[k], factor()[k]);
  });
}

/** At the layer's mean pressure, as the files place it. The equations' own Φ_k belongs to a lower pressure. */
function geopotential(view: GridView, { layers, vapour }: HybridColumns): Rows {
  const { gravity, gasConstant } = view.fluid.core.planet;
  const kernels = view.sphere.arena.kernels<typeof Kernels>();
  const [orography, ps] = ["orography", "ps"].map((name) => view.field(name));
  const temp = vapour ? virtualTemperature(view, vapour) : view.field("temp");
  const [below] = view.sphere.newRows(1);
  return view.derived(layers.length, (out) => {
    view.kernels.scaleRow(below, orography()[0], gravity, 0);
    for (let k = layers.length - 1; k >= 0; k--)
      kernels.hybridGeopotential(out[k], below, temp()[k], ps()[0], layers[k], gasConstant);
  });
}

function theta(view: GridView): Rows {
  const { planet } = view.fluid.core;
  const [temp, pressure] = ["temp", "pressure"].map((name) => view.field(name));
  return view.levelled((out, k) =>
    view.kernels.timesPower(out, temp()[k], pressure()[k], planet.pressure, -planet.kappa),
  );
}

function thetaGradient(view: GridView, { thermal, layers, logPressureGradient }: HybridColumns): Vector<Rows> {
  const kernels = view.sphere.arena.kernels<typeof Kernels>();
  const { kappa } = view.fluid.core.planet;
  const tempGradient = view.gradient(thermal.now);
  const [theta, temp, pressure, ps] = ["theta", "temp", "pressure", "ps"].map((name) => view.field(name));
  const [east, north] = (["east", "north"] as const).map((component) => {
    const logSlope = view.channel(logPressureGradient[component]);
    return view.levelled((out, k) => {
      const air = { theta: theta()[k], temp: temp()[k], pressure: pressure()[k] };
      kernels.hybridThetaSlope(out, tempGradient[component]()[k], logSlope()[0], air, ps()[0], layers[k], kappa);
    });
  });
  return { east, north };
}

export function hybridLevelFields(equations: HybridColumns, core: Core): Recipes {
  return {
    ...columnFields(equations, { temp: thermalVariable, theta, thetaGradient, omega, geopotential }),
    ps: {
      ...FIELDS.ps,
      surface: true,
      build(view) {
        const logPressure = view.channel(equations.logPressure);
        return view.derived(1, ([out]) => equations.surface.toPressure(out, logPressure()[0]));
      },
    },
    orography: orographyField(core),
    surface_geopotential: {
      ...FIELDS.surface_geopotential,
      surface: true,
      get constant() {
        return !core.groundMoves;
      },
      build(view) {
        const height = view.field("orography");
        return view.derived(1, ([out]) => view.kernels.scaleRow(out, height()[0], core.planet.gravity, 0));
      },
    },
    pressure: { ...FIELDS.pressure, build: (view) => levelPressures(view, view.field("ps"), "full") },
    density: internal((view) => {
      const ps = view.field("ps");
      return view.levelled((out, k) => equations.density.compute(out, k, { ps }));
    }),
  };
}
