import { rootStages } from "../decomp/collectives.js";
import type { Stage } from "../decomp/communicator.js";
import { evenShare } from "../decomp/ownership.js";
import type { Ring } from "../grid/grid.js";
import type { Sphere } from "../transforms/sphere.js";
import { DOUBLE } from "../wasm/arena.js";

/** A few numbers for each ring. Rank 0 gathers them and sums in the order of the rings, whatever the rank count. */
export class RingTable {
  private readonly values: Float64Array;
  private readonly stages: Stage[];

  constructor(
    private readonly sphere: Sphere,
    private readonly width: number,
  ) {
    this.values = sphere.arena.newDoubles(sphere.grid.rings.length * width);
    this.stages = rootStages(sphere.communicator, "gather", (owner) => {
      const { first, count } = evenShare(sphere.grid.rings.length, owner, sphere.communicator.size);
      return { address: this.values.byteOffset + first * width * DOUBLE, bytes: count * width * DOUBLE };
    });
  }

  set(ring: Ring, column: number, value: number): void {
    this.values[ring.index * this.width + column] = value;
  }

  get(ring: Ring, column: number): number {
    return this.values[ring.index * this.width + column];
  }

  /** Makes the table whole on rank 0. All ranks must gather together. */
  gather(): void {
    this.sphere.communicator.sendrecv(this.stages);
  }
}
