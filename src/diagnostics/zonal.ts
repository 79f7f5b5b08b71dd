// Zonal means and eddy statistics. An eddy is the departure from the zonal mean at one moment.

import type { GridView, Recipe, Rows } from "../fluid/view.js";
import { LatitudeTable } from "../transforms/latitude-table.js";
import { Moments } from "./moments.js";

export interface ZonalStatistic extends Pick<Recipe, "units" | "description" | "standardName" | "surface"> {
  readonly name: string;
  /** By latitude, on a level of the band in hand. The levels are asked for from the top down. */
  onLevel(k: number): ArrayLike<number>;
}

/** The zonal means of the variables that ask for one. */
export function zonalMeans(view: GridView): ZonalStatistic[] {
  const moments = new Moments(view);
  return Object.keys(view.recipes)
    .filter((name) => view.recipes[name].inZonalMeans)
    .map((name) => {
      const field = view.field(name);
      const { units, description, standardName, surface } = view.recipes[name];
      return {
        name,
        units,
        standardName,
        description,
        surface,
        onLevel: (k) => moments.zonal(field()[surface ? 0 : k]),
      };
    });
}

export function eddyWindStatistics(view: GridView): ZonalStatistic[] {
  const moments = new Moments(view);
  const covariance = (a: Rows, b: Rows) => (k: number) => moments.zonal(a()[k], b()[k]);
  const [u, v] = [moments.eddy("u"), moments.eddy("v")];
  return [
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
    return sections.subarray(index * size, index * size + (this.statistics[index].surface ? size / this.levels : size));
  }
}
