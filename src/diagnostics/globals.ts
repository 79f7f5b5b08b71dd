import { sum } from "../base/arrays.js";
import { RingTable } from "./ring-table.js";
import type { GridView } from "./view.js";

/** One number for the globe. `onRing` gives the mean, the mean square or the maximum on the ring in hand. */
export interface GlobalQuantity {
  readonly name: string;
  readonly reduce: "mean" | "rms" | "max";
  /** The name of a quantity to divide by. */
  readonly per?: string;
  onRing(): number;
}

export class Globals {
  private readonly table: RingTable;

  constructor(
    private readonly view: GridView,
    readonly quantities: readonly GlobalQuantity[],
  ) {
    this.table = new RingTable(view.sphere, quantities.length);
  }

  capture(): void {
    for (let i = 0; i < this.quantities.length; i++) this.table.set(this.view.ring, i, this.quantities[i].onRing());
  }

  /** The values, which are right on rank 0. All ranks must gather together. */
  gather(): number[] {
    const { rings } = this.view.sphere.grid;
    this.table.gather();
    const values = this.quantities.map(({ reduce }, column) => {
      if (reduce === "max") return Math.max(...rings.map((ring) => this.table.get(ring, column)));
      const mean = sum(rings.map((ring) => ring.weight * this.table.get(ring, column)));
      return reduce === "rms" ? Math.sqrt(mean) : mean;
    });
    const names = this.quantities.map(({ name }) => name);
    return this.quantities.map(({ per }, column) =>
      per ? values[column] / values[names.indexOf(per)] : values[column],
    );
  }
}
