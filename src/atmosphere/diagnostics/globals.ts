import { sum } from "../../base/arrays.js";
import type { Quantities } from "../../engine/output.js";
import { LatitudeTable } from "../../transforms/latitude-table.js";
import type { GridView } from "../fluid/view.js";

/** One number for the globe. `at` gives the mean, the mean square or the maximum at a latitude of the band in hand. */
export interface GlobalQuantity {
  readonly name: string;
  readonly reduce: "mean" | "rms" | "max";
  /** The name of a quantity to divide by. */
  readonly per?: string;
  /** It is a mean since the row before. */
  readonly isAveraged?: boolean;
  at(place: number): number;
}

export class Globals implements Quantities {
  private readonly table: LatitudeTable;

  constructor(
    private readonly view: GridView,
    readonly columns: readonly GlobalQuantity[],
  ) {
    this.table = new LatitudeTable(view.sphere, columns.length);
  }

  capture(): void {
    for (const [entry, quantity] of this.columns.entries()) {
      for (const [place, { index }] of this.view.band.latitudes.entries())
        this.table.set(index, entry, quantity.at(place));
    }
  }

  /** The values, which are right on rank 0. All ranks must gather together. */
  gather(): number[] {
    const { areas } = this.view.sphere.grid;
    this.table.gather();
    const values = this.columns.map(({ reduce }, entry) => {
      if (reduce === "max") return Math.max(...areas.map((_, latitude) => this.table.get(latitude, entry)));
      const mean = sum(areas.map((area, latitude) => area * this.table.get(latitude, entry)));
      return reduce === "rms" ? Math.sqrt(mean) : mean;
    });
    const names = this.columns.map(({ name }) => name);
    return this.columns.map(({ per }, entry) => (per ? values[entry] / values[names.indexOf(per)] : values[entry]));
  }
}
