import { GlobalSum } from "../decomp/collectives.js";
import { Transposition } from "../decomp/transposition.js";
import type { Doubles, Row } from "../kernels/language.js";
import type { Band } from "../transforms/band.js";
import { FourierBuffer, type WayTable } from "../transforms/fourier-buffer.js";
import type { Shadows } from "./shadows.js";

/** The Fourier data of the shadows of a pipeline's channels. */
export class ShadowBuffer extends FourierBuffer {
  /** By m, for this rank's bands. */
  private readonly slots: Doubles[];
  /** The last slice, which no channel has. */
  private readonly spare: number;
  private readonly byRing: GlobalSum;

  /** All ranks must make theirs together. */
  constructor(
    { sphere, tables }: FourierBuffer,
    private readonly shadows: Shadows,
  ) {
    const { arena, communicator, grid, legendre } = sphere;
    const shadowed = (table: WayTable): WayTable => ({ ...table, values: shadows.of(table.values) });
    const spare = Math.max(...Object.values(tables).map(({ start, slices }) => start + legendre.paddedSlices(slices)));
    const transposition = new Transposition(communicator, grid, (spare + 1) * 2 * arena.width);
    super(sphere, transposition, { outward: shadowed(tables.outward), inward: shadowed(tables.inward) });
    this.slots = transposition.byWavenumber.map((address) =>
      arena.doubles(address, sphere.bands.length * transposition.slotSize),
    );
    this.spare = spare;
    this.byRing = new GlobalSum(communicator, grid.rings.length);
  }

  clear(): void {
    for (const slot of this.slots) this.shadows.clear(slot);
  }

  /** The adjoint of `load`. It leaves the row zero. */
  addRow(band: Band, slice: number, row: Row): void {
    const [to, from] = [this.offsetOf(band, slice), this.offsetOf(band, this.spare)];
    this.fromRows(band, this.spare, row, 1);
    this.shadows.clear(row);
    for (const slot of this.slots) for (let i = 0; i < this.sliceSize; i++) slot[to + i] += slot[from + i];
  }

  /** Adds the same number at every point: to the symmetric part of m = 0. */
  addConstant(slice: number, value: number): void {
    for (const band of this.sphere.bands)
      for (let lane = 0; lane < band.latitudes.length; lane += 2)
        this.slots[0][this.offsetOf(band, slice) + lane] += value;
  }

  /** Its adjoint: the global mean of rows that have come from the grid. All ranks must ask together. */
  meanOf(slice: number): number {
    for (const band of this.sphere.bands) {
      // Downward, since the lanes that repeat the last ring have no weight.
      for (let lane = band.latitudes.length - 2; lane >= 0; lane -= 2)
        this.byRing.set(band.latitudes[lane].ring.index, this.slots[0][this.offsetOf(band, slice) + lane]);
    }
    return this.byRing.agree() / 2;
  }
}
