import type { Transposition } from "../decomp/transposition.js";
import type { Doubles, Reals, Row } from "../kernels/language.js";
import type { Strands } from "../legendre/legendre.kernel.js";
import type { Band } from "./band.js";
import { fourierData } from "./fft.js";
import type * as FftKernels from "./fft.kernel.js";
import type { Wavenumber } from "./spectral-field.js";
import type { Sphere } from "./sphere.js";

export const PHASES = ["FFT", "products", "transposition", "Legendre", "update"] as const;
export type Phase = (typeof PHASES)[number];

/** The channels that go to the grid, and those that come back. */
export type Way = "outward" | "inward";

/** The coefficients of one way's channels, and the slice of the Fourier data at which they start. */
export interface WayTable {
  readonly values: Doubles;
  readonly slices: number;
  readonly start: number;
}

/** A pass over the wavenumbers analyses one table, visits each wavenumber, and synthesises another table. */
export interface WavePass {
  readonly from?: Way;
  readonly to?: Way;
  visit(wave: Wavenumber): void;
}

/** What a pipeline's passes are made of. */
export interface Transforms {
  onBand(work: () => void): void;
  /** So many successive slices. */
  toRows(band: Band, slice: number, rows: Reals, count: number): void;
  fromRows(band: Band, slice: number, rows: Reals, count: number): void;
  /** One slice, which will be read again. */
  load(band: Band, slice: number, row: Row): void;
  overWavenumbers(pass: WavePass): void;
}

/** Fourier data, with the FFT to one side of it and the Legendre transform to the other. */
export class FourierBuffer implements Transforms {
  /** Numbers in a slice. */
  protected readonly sliceSize: number;
  private readonly fft: typeof FftKernels;
  private readonly fourier: FftKernels.Fourier;
  private readonly strands: Record<Way, Strands>;

  constructor(
    readonly sphere: Sphere,
    readonly transposition: Transposition,
    readonly tables: Readonly<Record<Way, WayTable>>,
    private readonly onPhase: (phase: Phase) => void = () => {},
  ) {
    const { arena, fftPlan, legendre } = sphere;
    const strandsOf = ({ values, slices }: WayTable): Strands => legendre.strands(values, slices, transposition.byBand);
    this.sliceSize = 2 * arena.width;
    this.fft = arena.kernels();
    this.fourier = fourierData(arena, fftPlan, transposition.byWavenumber, transposition.wavenumberStride);
    this.strands = { outward: strandsOf(tables.outward), inward: strandsOf(tables.inward) };
  }

  onBand(work: () => void): void {
    work();
  }

  toRows(band: Band, slice: number, rows: Reals, count: number): void {
    this.fft.fourierToRows(
      rows,
      count,
      this.fourier,
      this.offsetOf(band, slice),
      this.sphere.fftPlan,
      band.toHemispheres,
    );
  }

  fromRows(band: Band, slice: number, rows: Reals, count: number): void {
    this.fft.rowsToFourier(rows, count, this.fourier, this.offsetOf(band, slice), this.sphere.fftPlan, band.toParts);
  }

  load(band: Band, slice: number, row: Row): void {
    this.toRows(band, slice, row, 1);
  }

  overWavenumbers({ from, to, visit }: WavePass): void {
    const { legendre, wavenumbers } = this.sphere;
    const { transposition, strands, tables, sliceSize, onPhase } = this;
    transposition.toWavenumberOwners(!!from);
    onPhase("transposition");
    for (const wave of wavenumbers) {
      const offset = wave.index * transposition.wavenumberStride;
      legendre.select(wave.index);
      if (from) legendre.analyse(strands[from], offset + tables[from].start * sliceSize);
      onPhase("Legendre");
      visit(wave);
      onPhase("update");
      if (to) legendre.synthesise(strands[to], offset + tables[to].start * sliceSize);
    }
    onPhase("Legendre");
    transposition.toBandOwners(!!to && tables[to].slices > 0);
    onPhase("transposition");
  }

  protected offsetOf(band: Band, slice: number): number {
    return band.index * this.transposition.slotSize + slice * this.sliceSize;
  }
}
