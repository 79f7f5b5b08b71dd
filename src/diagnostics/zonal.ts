// Zonal means and eddy statistics. An eddy is the departure from the zonal mean at one moment.

import type { GridView, Recipe, Rows } from "../fluid/view.js";
import { LatitudeTable } from "../transforms/latitude-table.js";
import { Moments } from "./moments.js";

export interface ZonalStatistic extends Pick<Recipe, "units" | "description" | "standardName"> {
  readonly name: string;
  /** By latitude, on a level of the band in hand. The levels are asked for from the top down. */
  onLevel(k: number): ArrayLike<number>;
}

/** The zonal means of the wind, of the mass or thermal fields, and of the tracers. */
export function zonalMeans(view: GridView): ZonalStatistic[] {
  const moments = new Moments(view);
  const names = ["u", "v", "h", "theta", "temp", ...view.fluid.tracers.map(({ name }) => name)];
  return names
    .filter((name) => name in view.recipes)
    .map((name) => {
      const field = view.field(name);
      const { units, description, standardName } = view.recipes[name];
      return { name, units, standardName, description, onLevel: (k) => moments.zonal(field()[k]) };
    });
}

/** Ψ = (2π a cos φ / g) ∫ [v] dp from the top, at the middle of each layer. */
function overturning(view: GridView, moments: Moments): ZonalStatistic {
  const { levels, planet } = view.fluid.core;
  const [v, density] = [view.field("v"), view.field("density")];
  const above: number[] = [];
  return {
    name: "overturning",
    units: "kg s-1",
    description: "overturning streamfunction",
    onLevel(k) {
      const fluxes = moments.zonal(v()[k], density()[k]);
      return view.band.latitudes.map(({ ring }, place) => {
        const own = (fluxes[place] * 2 * Math.PI * planet.radius * ring.cosLat * levels.thickness(k)) / planet.gravity;
        above[place] = (k > 0 ? above[place] : 0) + own;
        return above[place] - own / 2;
      });
    },
  };
}

export function eddyStatistics(view: GridView): ZonalStatistic[] {
  const moments = new Moments(view);
  const covariance = (a: Rows, b: Rows) => (k: number) => moments.zonal(a()[k], b()[k]);
  const [u, v] = [moments.eddy("u"), moments.eddy("v")];
  const wind: ZonalStatistic[] = [
    { name: "eddy_momentum_flux", units: "m2 s-2", description: "eddy momentum flux u'v'", onLevel: covariance(u, v) },
    {
      name: "eddy_kinetic_energy",
      units: "m2 s-2",
      description: "eddy kinetic energy",
      onLevel(k) {
        const along = [...covariance(u, u)(k)];
        const across = covariance(v, v)(k);
        return along.map((variance, place) => (variance + across[place]) / 2);
      },
    },
  ];
  if (!view.recipes.temp) return wind;
  const temp = moments.eddy("temp");
  return [
    ...wind,
    { name: "eddy_heat_flux", units: "K m s-1", description: "eddy heat flux v'T'", onLevel: covariance(v, temp) },
    { name: "temp_variance", units: "K2", description: "eddy temperature variance", onLevel: covariance(temp, temp) },
    overturning(view, moments),
  ];
}

/** Collects statistics as sections, [statistic][level][latitude]. */
export class ZonalSections {
  private readonly table: LatitudeTable;
  private readonly levels: number;

  constructor(
    private readonly view: GridView,
    readonly statistics: readonly ZonalStatistic[],
  ) {
    this.levels = view.fluid.core.levels.count;
    this.table = new LatitudeTable(view.sphere, statistics.length * this.levels);
  }

  capture(): void {
    const { latitudes } = this.view.band;
    for (const [index, statistic] of this.statistics.entries()) {
      for (let k = 0; k < this.levels; k++) {
        const values = statistic.onLevel(k);
        for (let place = 0; place < latitudes.length; place++)
          this.table.set(latitudes[place].index, index * this.levels + k, values[place]);
      }
    }
  }

  /** Right on rank 0. All ranks must gather together. */
  gather(): Float64Array {
    const { nlat } = this.view.sphere.grid;
    const sections = new Float64Array(this.statistics.length * this.levels * nlat);
    this.table.gather();
    for (let i = 0; i < sections.length; i++) sections[i] = this.table.get(i % nlat, Math.floor(i / nlat));
    return sections;
  }

  /** One statistic's part of the sections. */
  part(sections: Float64Array, index: number): Float64Array {
    const size = this.levels * this.view.sphere.grid.nlat;
    return sections.subarray(index * size, (index + 1) * size);
  }
}
