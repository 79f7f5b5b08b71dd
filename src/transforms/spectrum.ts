import { tabulate } from "../base/arrays.js";
import { type Block, rootStages } from "../decomp/collectives.js";
import { wavenumbersOf } from "../decomp/ownership.js";
import { coefficientCount, coefficientIndex } from "../grid/grid.js";
import { PAIR } from "../wasm/arena.js";
import type { SpectralField } from "./spectral.js";
import type { Sphere } from "./sphere.js";

/** Moves one level of a stored field between the ranks and a whole spectrum on rank 0, m outer and n inner. */
export class WholeSpectrum {
  private readonly values: Float64Array;
  /** The coefficients rank after rank, as they travel: each rank's block, and each wavenumber's place. */
  private readonly blocks: Block[];
  private readonly places: Block[] = [];

  constructor(private readonly sphere: Sphere) {
    const { arena, communicator } = sphere;
    const { truncation } = sphere.grid;
    this.values = arena.newDoubles(communicator.rank === 0 ? 2 * coefficientCount(truncation) : 0);
    this.blocks = tabulate(communicator.size, (owner) => {
      const wavenumbers =
        communicator.rank === 0 || communicator.rank === owner
          ? wavenumbersOf(truncation, owner, communicator.size)
          : [];
      const bytes = wavenumbers.reduce((total, m) => total + PAIR * (truncation + 1 - m), 0);
      const address = communicator.size === 1 ? this.values.byteOffset : arena.allocate(bytes);
      let next = address;
      for (const m of wavenumbers) {
        this.places[m] = { address: next, bytes: PAIR * (truncation + 1 - m) };
        next += this.places[m].bytes;
      }
      return { address, bytes };
    });
  }

  /** The result is empty except on rank 0, and lasts until the next call. */
  gather(field: SpectralField, level: number): Float64Array {
    const { operators, wavenumbers, communicator } = this.sphere;
    const column = field.levels(level);
    for (const wave of wavenumbers) operators.pack(wave, this.places[wave.m].address, column);
    communicator.sendrecv(rootStages(communicator, "gather", (owner) => this.blocks[owner]));
    this.reorder(true);
    return this.values;
  }

  /** Rank 0 gives the spectrum. */
  scatter(field: SpectralField, level: number, spectrum: Float64Array | undefined): void {
    const { operators, wavenumbers, communicator } = this.sphere;
    const column = field.levels(level);
    if (spectrum) this.values.set(spectrum);
    this.reorder(false);
    communicator.sendrecv(rootStages(communicator, "scatter", (owner) => this.blocks[owner]));
    for (const wave of wavenumbers) operators.unpack(wave, column, this.places[wave.m].address);
  }

  /** Between the order of the ranks and that of the spectrum, which on one rank are the same. */
  private reorder(toSpectrum: boolean): void {
    const { arena, communicator, grid } = this.sphere;
    if (communicator.rank > 0 || communicator.size === 1) return;
    this.places.forEach(({ address, bytes }, m) => {
      const inSpectrum = this.values.byteOffset + PAIR * coefficientIndex(grid.truncation, m, m);
      arena.copy(toSpectrum ? inSpectrum : address, toSpectrum ? address : inSpectrum, bytes);
    });
  }
}
