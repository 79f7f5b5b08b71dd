// The fields of hybrid levels; equations/hybrid.ts has the formulas.

import { log } from "../../base/math.js";
import type { Hybrid } from "../../equations/hybrid.js";
import type * as HybridKernels from "../../equations/hybrid.kernel.js";
import type { Model } from "../../equations/model.js";
import type { GridView, Recipes, Rows } from "../view.js";
import { columnFields, thermalGradient, thermalVariable } from "./columns.js";
import { internal, OROGRAPHY } from "./flow.js";

/** Rows of 1/Δp, δ_k, α_k and ∇ln p / ∇ln p_s for a layer; they last until the next call. */
function geometryOf(view: GridView): (k: number) => Float64Array[] {
  const { arena, rowStride, rowBytes } = view.sphere;
  const { a, b } = view.model.core.levels;
  const ps = view.field("ps");
  const address = view.sphere.newRows(4);
  const rows = view.sphere.viewRows(address, 4);
  return (k) => {
    arena
      .kernels<typeof HybridKernels>()
      .layerGeometry(address, rowStride, ps()[0].byteOffset, rowBytes, a[k], b[k], a[k + 1] - a[k], b[k + 1] - b[k]);
    return rows;
  };
}

function omega(view: GridView): Rows {
  const { b } = view.model.core.levels;
  const gradient = view.channel((view.model.equations as Hybrid).logPressureGradient);
  const [u, v, divergence, pressure, ps] = ["u", "v", "div", "pressure", "ps"].map((name) => view.field(name));
  const geometry = geometryOf(view);
  const above = new Float64Array(2 * view.sphere.grid.nlon);
  return view.levelled((out, k) => {
    const [inverse, logRatio, alpha, slope] = geometry(k);
    const [east, north] = gradient();
    const [us, vs, spread, p, surface] = [u()[k], v()[k], divergence()[k], pressure()[k], ps()[0]];
    if (k === 0) above.fill(0);
    for (let i = 0; i < out.length; i++) {
      const advection = (us[i] * east[i] + vs[i] * north[i]) / view.ring.cosLat;
      const outflow = spread[i] / inverse[i] + (b[k + 1] - b[k]) * surface[i] * advection;
      out[i] = p[i] * (slope[i] * advection - (logRatio[i] * above[i] + alpha[i] * outflow) * inverse[i]);
      above[i] += outflow;
    }
  });
}

/** At the pressure by which the files place a level; the equations' own Φ_k belongs to a lower pressure. */
function geopotential(view: GridView): Rows {
  const { levels, planet } = view.model.core;
  const [temp, orography, ps] = ["temp", "orography", "ps"].map((name) => view.field(name));
  const geometry = geometryOf(view);
  return view.derived(levels.count, (out) => {
    const below = orography()[0].map((height) => planet.gravity * height);
    for (let k = levels.count - 1; k >= 0; k--) {
      const [, logRatio] = geometry(k);
      const [t, surface] = [temp()[k], ps()[0]];
      for (let i = 0; i < t.length; i++) {
        out[k][i] =
          below[i] + planet.gasConstant * t[i] * log(levels.half(k + 1, surface[i]) / levels.full(k, surface[i]));
        below[i] += planet.gasConstant * t[i] * logRatio[i];
      }
    }
  });
}

function theta(view: GridView): Rows {
  const { planet } = view.model.core;
  const [temp, pressure] = ["temp", "pressure"].map((name) => view.field(name));
  return view.levelled((out, k) => {
    view.kernels.timesPower(
      out.byteOffset,
      temp()[k].byteOffset,
      pressure()[k].byteOffset,
      out.byteLength,
      planet.pressure,
      -planet.kappa,
    );
  });
}

/** ∇θ = θ (∇T/T − κ ∇ln p) along the levels. */
function thetaGradient(view: GridView): Rows {
  const { levels, planet } = view.model.core;
  const tempGradient = thermalGradient(view);
  const logGradient = view.channel((view.model.equations as Hybrid).logPressureGradient);
  const [thetas, temps, pressure, ps] = ["theta", "temp", "pressure", "ps"].map((name) => view.field(name));
  return view.derived(2 * levels.count, (rows) => {
    rows.forEach((out, row) => {
      const k = row % levels.count;
      const b = (levels.b[k] + levels.b[k + 1]) / 2;
      const [slope, logSlope] = [tempGradient()[row], logGradient()[row < levels.count ? 0 : 1]];
      const [th, t, p, surface] = [thetas()[k], temps()[k], pressure()[k], ps()[0]];
      for (let i = 0; i < out.length; i++)
        out[i] = th[i] * (slope[i] / t[i] - (planet.kappa * b * surface[i] * logSlope[i]) / p[i]);
    });
  });
}

export function hybridLevelFields(model: Model): Recipes {
  const { levels, sphere } = model.core;
  const { a, b } = levels;
  const linearInPs = (view: GridView, slope: (k: number) => number, offset: (k: number) => number): Rows => {
    const ps = view.field("ps");
    return view.scaled(() => ps()[0], slope, offset);
  };
  return {
    ...columnFields(model, { temp: thermalVariable, theta, thetaGradient, omega, geopotential }),
    ps: {
      units: "Pa",
      description: "surface pressure",
      standardName: "surface_air_pressure",
      surface: true,
      build(view) {
        const logPressure = view.channel((model.equations as Hybrid).logPressure);
        const kernels = sphere.arena.kernels<typeof HybridKernels>();
        return view.derived(1, ([out]) =>
          kernels.surfacePressure(
            out.byteOffset,
            logPressure()[0].byteOffset,
            out.byteLength,
            (model.equations as Hybrid).fixer.unit,
          ),
        );
      },
    },
    orography: OROGRAPHY,
    pressure: internal((view) =>
      linearInPs(
        view,
        (k) => (b[k] + b[k + 1]) / 2,
        (k) => (a[k] + a[k + 1]) / 2,
      ),
    ),
    density: internal((view) =>
      linearInPs(
        view,
        (k) => (b[k + 1] - b[k]) / levels.thickness(k),
        (k) => (a[k + 1] - a[k]) / levels.thickness(k),
      ),
    ),
  };
}
