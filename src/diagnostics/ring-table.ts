import { evenShare } from "../decomp/ownership.js";
import type { Ring } from "../grid/grid.js";
import type { Sphere } from "../transforms/sphere.js";
import { DOUBLE } from "../wasm/arena.js";

/** A few numbers for each ring. Rank 0 gathers them and sums in the order of the rings, whatever the rank count. */
export class RingTable {
  private readonly values: Float64Array;

  constructor(
    private readonly sphere: Sphere,
    private readonly width: number,
  ) {
    this.values = sphere.arena.newDoubles(sphere.grid.rings.length * width);
  }

  set(ring: Ring, column: number, value: number): void {
    this.values[ring.index * this.width + column] = value;
  }

  get(ring: Ring, column: number): number {
    return this.values[ring.index * this.width + column];
  }

  /** Makes the table whole on rank 0. All ranks must gather together. */
  gather(): void {
    const { communicator, grid } = this.sphere;
    for (let owner = 1; owner < communicator.size; owner++) {
      const { first, count } = evenShare(grid.rings.length, owner, communicator.size);
      const address = this.values.byteOffset + first * this.width * DOUBLE;
      const bytes = count * this.width * DOUBLE;
      if (communicator.rank === 0) communicator.sendrecv(owner, 0, 0, address, bytes);
      else if (communicator.rank === owner) communicator.sendrecv(0, address, bytes, 0, 0);
    }
  }
}
