// Integrals over the fluid, from which equation sets make their budgets.

import type { Row } from "../../kernels/language.js";
import type { GridView, Rows } from "../fluid/view.js";
import type { GlobalQuantity } from "./globals.js";
import { Moments } from "./moments.js";

/** By a latitude's place in the band in hand. */
export type Profile = GlobalQuantity["at"];

/** Combines a result of `Moments` over the levels, once on each band. */
export function overLevels(
  view: GridView,
  count: number,
  onLevel: (k: number) => ArrayLike<number>,
  combine: (total: number, value: number, k: number) => number = (_, value) => value,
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

export function cosineAt(view: GridView, place: number): number {
  return view.band.latitudes[place].ring.cosLat;
}

export class Budget {
  readonly moments: Moments;
  readonly density: Rows;
  readonly mass: Profile;

  constructor(readonly view: GridView) {
    this.moments = new Moments(view);
    this.density = view.field("density");
    this.mass = this.integral();
  }

  /** The mass-weighted integral of a field, or of the product of two. */
  integral(a?: Rows, b?: Rows): Profile {
    const { moments, density } = this;
    const weights = this.view.fluid.equations.massWeights;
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

  /** Σ g_k h_k²/2, for the heights of layers that have gravities of their own. */
  interfaceEnergy(height: (k: number) => Row): Profile {
    const gravities = this.view.fluid.equations.mass?.gravities ?? [];
    return overLevels(
      this.view,
      gravities.length,
      (k) => this.moments.zonal(height(k), height(k)),
      (total, square, k) => total + (gravities[k] * square) / 2,
    );
  }

  /** ∫ g h_s dm */
  groundEnergy(): Profile {
    const { view } = this;
    const orography = view.field("orography");
    const lifted = this.integral(() => view.fluid.core.levels.map(() => orography()[0]));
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

/** A column of series.csv: by default a global mean for a square metre of the surface. */
export interface BudgetEntry extends Partial<Pick<GlobalQuantity, "reduce" | "per">> {
  readonly units: string;
  at(budget: Budget): Profile;
}

export type Budgets = Readonly<Record<string, BudgetEntry>>;
