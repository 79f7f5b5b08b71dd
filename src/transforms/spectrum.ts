import { wavenumbersOf } from "../decomp/ownership.js";
import { coefficientCount, coefficientIndex } from "../grid/grid.js";
import { PAIR } from "../wasm/arena.js";
import type { SpectralField } from "./spectral.js";
import type { Sphere } from "./sphere.js";

/** Moves one level of a stored field between the ranks and a whole spectrum on rank 0, m outer and n inner. */
export class WholeSpectrum {
  readonly values: Float64Array;
  /** By rank: where its runs of wavenumbers lie in the spectrum. */
  private readonly runs: { address: number; bytes: number }[][];

  constructor(private readonly sphere: Sphere) {
    const { truncation } = sphere.grid;
    const { size } = sphere.communicator;
    this.values = sphere.arena.newDoubles(2 * coefficientCount(truncation));
    this.runs = Array.from({ length: size }, (_, rank) => {
      const runs: { address: number; bytes: number }[] = [];
      for (const m of wavenumbersOf(truncation, rank, size)) {
        const address = this.values.byteOffset + PAIR * coefficientIndex(truncation, m, m);
        const bytes = PAIR * (truncation + 1 - m);
        const last = runs.at(-1);
        if (last && last.address + last.bytes === address) last.bytes += bytes;
        else runs.push({ address, bytes });
      }
      return runs;
    });
  }

  /** The result is whole on rank 0, and lasts until the next call. */
  gather(field: SpectralField, level: number): Float64Array {
    const { operators, wavenumbers } = this.sphere;
    for (const wave of wavenumbers) operators.pack(wave, this.addressOf(wave.m), field.levels(level));
    this.exchange(true);
    return this.values;
  }

  /** Rank 0 gives the spectrum. */
  scatter(field: SpectralField, level: number, spectrum: Float64Array | undefined): void {
    const { operators, wavenumbers } = this.sphere;
    if (spectrum) this.values.set(spectrum);
    this.exchange(false);
    for (const wave of wavenumbers) operators.unpack(wave, field.levels(level), this.addressOf(wave.m));
  }

  private addressOf(m: number): number {
    return this.values.byteOffset + PAIR * coefficientIndex(this.sphere.grid.truncation, m, m);
  }

  private exchange(toRoot: boolean): void {
    const { communicator } = this.sphere;
    const isRoot = communicator.rank === 0;
    for (let owner = 1; owner < communicator.size; owner++) {
      if (!isRoot && owner !== communicator.rank) continue;
      const peer = isRoot ? owner : 0;
      for (const { address, bytes } of this.runs[owner]) {
        if (isRoot === toRoot) communicator.sendrecv(peer, 0, 0, address, bytes);
        else communicator.sendrecv(peer, address, bytes, 0, 0);
      }
    }
  }
}
