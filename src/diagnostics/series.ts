// The columns of series.csv: global means for a square metre of the surface. docs/output.md gives their units.

import { EQUATION_SETS } from "../equations/catalog.js";
import type { GridView, Rows } from "../fluid/view.js";
import type { GlobalQuantity } from "./globals.js";
import { Moments } from "./moments.js";

/** By a latitude's place in the band in hand. */
type Profile = GlobalQuantity["at"];

/** Combines a result of `Moments` over the levels, once on each band. */
function overLevels(
  view: GridView,
  count: number,
  onLevel: (k: number) => ArrayLike<number>,
  combine: (total: number, value: number, k: number) => number,
): Profile {
  const totals = view.cached(() => {
    const result = view.band.latitudes.map(() => 0);
    for (let k = 0; k < count; k++) {
      const values = onLevel(k);
      for (let place = 0; place < result.length; place++) result[place] = combine(result[place], values[place], k);
    }
    return result;
  });
  return (place) => totals()[place];
}

function cosineAt(view: GridView, place: number): number {
  return view.band.latitudes[place].ring.cosLat;
}

/** Integrals over the fluid, and what all equation sets compute with them. */
class Budget {
  readonly moments: Moments;
  readonly density: Rows;
  readonly mass: Profile;
  /** What turns `density` into mass: Δp/g for a column, and an equal share for each uncoupled layer. */
  private readonly weights: number[];

  constructor(readonly view: GridView) {
    const { levels, planet } = view.fluid.core;
    const uncoupled = EQUATION_SETS[view.fluid.name].vertical === "layers";
    this.moments = new Moments(view);
    this.density = view.field("density");
    this.weights = levels.map((k) => (uncoupled ? 1 / levels.count : levels.thickness(k) / planet.gravity));
    this.mass = this.integral();
  }

  /** The mass-weighted integral of a field, or of the product of two. */
  integral(a?: Rows, b?: Rows): Profile {
    const { weights, moments, density } = this;
    return overLevels(
      this.view,
      weights.length,
      (k) => moments.zonal(density()[k], a?.()[k], b?.()[k]),
      (total, value, k) => total + weights[k] * value,
    );
  }

  kinetic(u = this.view.field("u"), v = this.view.field("v")): Profile {
    const [east, north] = [this.integral(u, u), this.integral(v, v)];
    return (place) => (east(place) + north(place)) / 2;
  }

  /** ∫ g h_s dm */
  groundEnergy(): Profile {
    const { view } = this;
    if (!view.recipes.orography) return () => 0;
    const orography = view.field("orography");
    const lifted = this.integral(() => this.weights.map(() => orography()[0]));
    return (place) => view.fluid.core.planet.gravity * lifted(place);
  }

  angularMomentum(): Profile {
    const { radius, rotation } = this.view.fluid.core.planet;
    const momentum = this.integral(this.view.field("u"));
    return (place) => {
      const arm = radius * cosineAt(this.view, place);
      return arm * (momentum(place) + rotation * arm * this.mass(place));
    };
  }
}

function mean(name: string, at: Profile): GlobalQuantity {
  return { name, reduce: "mean", at };
}

function layerQuantities(budget: Budget): GlobalQuantity[] {
  const { view } = budget;
  const gravity = view.fluid.equations.mass ? view.fluid.core.planet.gravity : 0;
  const [kinetic, ground, depthSquared] = [budget.kinetic(), budget.groundEnergy(), budget.integral(budget.density)];
  const enstrophy = budget.integral(view.field("pv"), view.field("pv"));
  return [
    mean("energy", (place) => kinetic(place) + (gravity * depthSquared(place)) / 2 + ground(place)),
    mean("potential_enstrophy", (place) => enstrophy(place) / 2),
  ];
}

function columnQuantities(budget: Budget): GlobalQuantity[] {
  const { view, moments } = budget;
  const { levels, planet, sphere } = view.fluid.core;
  const [kinetic, ground, heat] = [budget.kinetic(), budget.groundEnergy(), budget.integral(view.field("temp"))];
  const lowest = view.fluid.equations.flow.vorticity.now.level(levels.count - 1);
  const vorticity = view.synthesised("surface", (wave, out) => sphere.operators.copy(wave, out, lowest));
  const { east, north } = view.gradient(lowest);
  const single = (moment: () => ArrayLike<number>): Profile => overLevels(view, 1, moment, (_, value) => value);
  const steepest = single(() => moments.greatestSquare(east()[0], north()[0]));
  return [
    mean("energy", (place) => kinetic(place) + (planet.gasConstant / planet.kappa) * heat(place) + ground(place)),
    mean("eddy_energy", budget.kinetic(moments.eddy("u"), moments.eddy("v"))),
    { ...mean("mean_theta", budget.integral(view.field("theta"))), per: "mass" },
    { name: "vor_rms", reduce: "rms", at: single(() => moments.zonal(vorticity()[0], vorticity()[0])) },
    { name: "vor_max", reduce: "max", at: single(() => moments.greatest(vorticity()[0])) },
    { name: "vor_gradient_max", reduce: "max", at: (place) => Math.sqrt(steepest(place)) / cosineAt(view, place) },
  ];
}

/** `cflFactor` turns a wind speed into a CFL number. */
export function seriesQuantities(view: GridView, cflFactor: number): GlobalQuantity[] {
  const budget = new Budget(view);
  const [u, v] = [view.field("u"), view.field("v")];
  const squaredWind = overLevels(
    view,
    view.fluid.core.levels.count,
    (k) => budget.moments.greatestSquare(u()[k], v()[k]),
    (a, b) => Math.max(a, b),
  );
  return [
    mean("mass", budget.mass),
    ...(EQUATION_SETS[view.fluid.name].vertical === "layers" ? layerQuantities : columnQuantities)(budget),
    mean("angular_momentum", budget.angularMomentum()),
    ...view.fluid.tracers.map(({ name }) => mean(`mass_${name}`, budget.integral(view.field(name)))),
    { name: "cfl", reduce: "max", at: (place) => cflFactor * Math.sqrt(squaredWind(place)) },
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
