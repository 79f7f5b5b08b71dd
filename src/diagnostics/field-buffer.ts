import { type Block, rootStages } from "../decomp/collectives.js";
import { evenShare } from "../decomp/ownership.js";
import type { GridView, Rows } from "./view.js";

/** Whole levels of a field as NetCDF wants them: big-endian, north to south. Each rank keeps its own latitudes. */
export class FieldBuffer {
  private readonly lineBytes: number;
  /** Of this rank's latitudes on one level. */
  private readonly levelBytes: number;
  private readonly address: number;

  constructor(
    private readonly view: GridView,
    private readonly rows: Rows,
    readonly levels: readonly number[],
    private readonly precision: 32 | 64,
    /** From `allocateLevel`; buffers may share it. */
    private readonly whole: number,
  ) {
    const { arena, grid, rings } = view.sphere;
    this.lineBytes = (grid.nlon * precision) / 8;
    this.levelBytes = 2 * rings.length * this.lineBytes;
    this.address = arena.allocate(levels.length * this.levelBytes);
  }

  /** Room on rank 0 for one level from all ranks. */
  static allocateLevel({ sphere }: GridView): number {
    const { rank, size } = sphere.communicator;
    return rank === 0 && size > 1 ? sphere.arena.newDoubles(sphere.grid.nlon * sphere.grid.nlat).byteOffset : 0;
  }

  /** Takes the ring in hand. */
  capture(): void {
    const { kernels, ring, sphere } = this.view;
    const encode = this.precision === 32 ? kernels.encodeSingles : kernels.encodeDoubles;
    const line = (ring.index - sphere.rings[0].index) * this.lineBytes;
    const rows = this.rows();
    for (let index = 0; index < this.levels.length; index++) {
      const level = this.address + index * this.levelBytes;
      encode(
        level + line,
        level + this.levelBytes - line - this.lineBytes,
        rows[this.levels[index]].byteOffset,
        sphere.rowBytes,
      );
    }
  }

  /** The index-th level, on rank 0, until the next call. All ranks must gather together. */
  gather(index: number): Uint8Array | undefined {
    const { arena, communicator, grid } = this.view.sphere;
    const own = this.address + index * this.levelBytes;
    const half = this.levelBytes / 2;
    if (communicator.size === 1) return arena.bytes(own, this.levelBytes);
    const total = grid.nlat * this.lineBytes;
    for (const south of [false, true]) {
      const place = (owner: number): Block => {
        const { first, count } = evenShare(grid.rings.length, owner, communicator.size);
        const line = south ? grid.nlat - first - count : first;
        return { address: this.whole + line * this.lineBytes, bytes: count * this.lineBytes };
      };
      const block = { address: south ? own + half : own, bytes: half };
      if (communicator.rank === 0) arena.copy(place(0).address, block.address, half);
      communicator.sendrecv(rootStages(communicator, "gather", place, block));
    }
    return communicator.rank === 0 ? arena.bytes(this.whole, total) : undefined;
  }
}
