// The columns of series.csv: global means for a square metre of the surface. docs/output.md gives their units.

import { EQUATION_SETS } from "../equations/catalog.js";
import type { GlobalQuantity } from "./globals.js";
import { Moments } from "./moments.js";
import type { GridView } from "./view.js";

/** Integrals over the fluid, and what all equation sets compute with them. */
class Budget {
  readonly moments: Moments;
  readonly density: () => readonly Float64Array[];
  /** What turns `density` into mass: Δp/g for a column, and an equal share for each uncoupled layer. */
  private readonly weights: number[];

  constructor(readonly view: GridView) {
    const { levels, planet } = view.model.core;
    const uncoupled = EQUATION_SETS[view.model.name].vertical === "layers";
    this.moments = new Moments(view);
    this.density = view.field("density");
    this.weights = levels.map((k) => (uncoupled ? 1 / levels.count : levels.thickness(k) / planet.gravity));
  }

  /** The mass-weighted integral of a field, or of the product of two. */
  integral(a?: () => readonly Float64Array[], b?: () => readonly Float64Array[]): () => number {
    return () => {
      let total = 0;
      for (let k = 0; k < this.weights.length; k++) {
        total += this.weights[k] * this.moments.mean(this.density()[k], a?.()[k], b?.()[k]);
      }
      return total;
    };
  }

  kinetic(u = this.view.field("u"), v = this.view.field("v")): () => number {
    const [east, north] = [this.integral(u, u), this.integral(v, v)];
    return () => (east() + north()) / 2;
  }

  /** ∫ g h_s dm */
  groundEnergy(): () => number {
    const { view } = this;
    if (!view.recipes.orography) return () => 0;
    const orography = view.field("orography");
    const lifted = this.integral(() => this.weights.map(() => orography()[0]));
    return () => view.model.core.planet.gravity * lifted();
  }

  angularMomentum(): () => number {
    const { radius, rotation } = this.view.model.core.planet;
    const [mass, momentum] = [this.integral(), this.integral(this.view.field("u"))];
    return () => {
      const arm = radius * this.view.ring.cosLat;
      return arm * (momentum() + rotation * arm * mass());
    };
  }
}

function mean(name: string, onRing: () => number): GlobalQuantity {
  return { name, reduce: "mean", onRing };
}

function layerQuantities(budget: Budget): GlobalQuantity[] {
  const { view } = budget;
  const gravity = view.model.equations.mass ? view.model.core.planet.gravity : 0;
  const [kinetic, ground, depthSquared] = [budget.kinetic(), budget.groundEnergy(), budget.integral(budget.density)];
  const enstrophy = budget.integral(view.field("pv"), view.field("pv"));
  return [
    mean("energy", () => kinetic() + (gravity * depthSquared()) / 2 + ground()),
    mean("potential_enstrophy", () => enstrophy() / 2),
  ];
}

function columnQuantities(budget: Budget): GlobalQuantity[] {
  const { view, moments } = budget;
  const { levels, planet, sphere } = view.model.core;
  const [kinetic, ground, heat] = [budget.kinetic(), budget.groundEnergy(), budget.integral(view.field("temp"))];
  const lowest = view.model.equations.flow.vorticity.now.levels(levels.count - 1);
  const vorticity = view.synthesised(1, (wave, out) => sphere.operators.copy(wave, out, lowest));
  const gradient = view.synthesised(2, (wave, out) => sphere.operators.gradient(wave, out, lowest));
  return [
    mean("energy", () => kinetic() + (planet.gasConstant / planet.kappa) * heat() + ground()),
    mean("eddy_energy", budget.kinetic(moments.eddy("u"), moments.eddy("v"))),
    { ...mean("mean_theta", budget.integral(view.field("theta"))), per: "mass" },
    { name: "vor_rms", reduce: "rms", onRing: () => moments.mean(vorticity()[0], vorticity()[0]) },
    { name: "vor_max", reduce: "max", onRing: () => vorticity()[0].reduce((a, b) => Math.max(a, b)) },
    {
      name: "vor_gradient_max",
      reduce: "max",
      onRing: () => moments.longest(gradient()[0], gradient()[1]) / view.ring.cosLat,
    },
  ];
}

/** The strongest wind, in m/s. */
function peakWind(view: GridView): GlobalQuantity {
  const moments = new Moments(view);
  const [u, v] = [view.field("u"), view.field("v")];
  return { name: "wind", reduce: "max", onRing: () => Math.max(...u().map((row, k) => moments.longest(row, v()[k]))) };
}

/** `cflFactor` turns a wind speed into a CFL number. */
export function seriesQuantities(view: GridView, cflFactor: number): GlobalQuantity[] {
  const budget = new Budget(view);
  const wind = peakWind(view);
  return [
    mean("mass", budget.integral()),
    ...(EQUATION_SETS[view.model.name].vertical === "layers" ? layerQuantities : columnQuantities)(budget),
    mean("angular_momentum", budget.angularMomentum()),
    ...view.model.tracers.map(({ name }) => mean(`mass_${name}`, budget.integral(view.field(name)))),
    { name: "cfl", reduce: "max", onRing: () => cflFactor * wind.onRing() },
  ];
}

const UNITS: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  "shallow-water": { mass: "m", energy: "m3 s-2", potential_enstrophy: "m-1 s-2", angular_momentum: "m3 s-1" },
  barotropic: { energy: "m2 s-2", potential_enstrophy: "s-2", angular_momentum: "m2 s-1" },
  columns: {
    mass: "kg m-2",
    energy: "J m-2",
    eddy_energy: "J m-2",
    angular_momentum: "kg s-1",
    mean_theta: "K",
    vor_rms: "s-1",
    vor_max: "s-1",
    vor_gradient_max: "m-1 s-1",
  },
};

export function seriesUnits(column: string, equations: string | undefined): string {
  return equations === undefined ? "" : ((UNITS[equations] ?? UNITS.columns)[column.replace(/^mass_.*/, "mass")] ?? "");
}
