import { Transposition } from "../decomp/transposition.js";
import type { Ring } from "../grid/grid.js";
import type { LegendreBuffers } from "../legendre/legendre.js";
import { PAIR } from "../wasm/arena.js";
import type * as FftKernels from "./fft.kernel.js";
import { SpectralField, SpectralTable, type Wavenumber } from "./spectral.js";
import type { Sphere } from "./sphere.js";

export const PHASES = ["FFT", "products", "transposition", "Legendre", "update"] as const;
export type Phase = (typeof PHASES)[number];

/** Bytes of Fourier data in a column: a symmetric and an antisymmetric complex number. */
export const FOURIER_COLUMN = 2 * PAIR;

/** The columns that travel one way, with their rows on the ring in hand. */
class Direction extends SpectralTable {
  rows = 0;

  constructor(readonly rowStride: number) {
    super(false);
  }

  override add(count: number): Channel {
    return new Channel(this, super.add(count).column, count);
  }
}

/** A field on its way to or from the grid: its coefficients at the wavenumber in hand, and its rows. */
export class Channel extends SpectralField {
  constructor(
    private readonly direction: Direction,
    column: number,
    count: number,
  ) {
    super(direction, column, count);
  }

  /** The address of the first row. */
  get rows(): number {
    return this.direction.rows + this.column * this.direction.rowStride;
  }
}

/**
 * The transforms between coefficients and the grid, fused as in BOB (guide, section 3b): a ring goes through
 * inverse FFT, products and forward FFT while it is in cache, and a wavenumber through analysis, update and
 * synthesis. No whole grid exists, and both directions share one buffer of Fourier data.
 * Declare the channels, then allocate. All ranks must make the same passes.
 */
export class Pipeline {
  /** Told of each phase as it ends, when profiling. */
  onPhase?: (phase: Phase) => void;
  private readonly outward: Direction;
  private readonly inward: Direction;
  private readonly fft: typeof FftKernels;
  private transposition!: Transposition;
  private buffers!: LegendreBuffers;

  constructor(readonly sphere: Sphere) {
    this.outward = new Direction(sphere.rowStride);
    this.inward = new Direction(sphere.rowStride);
    this.fft = sphere.arena.kernels();
  }

  toGrid(count: number): Channel {
    return this.outward.add(count);
  }

  fromGrid(count: number): Channel {
    return this.inward.add(count);
  }

  /** Columns of Fourier data. */
  get width(): number {
    return Math.max(this.outward.width, this.inward.width);
  }

  allocate(): void {
    const { sphere, width } = this;
    for (const direction of [this.outward, this.inward]) {
      sphere.allocate(direction);
      direction.rows = sphere.newRows(direction.width);
    }
    this.transposition = new Transposition(sphere.communicator, sphere.grid, width * FOURIER_COLUMN);
    const folded = sphere.arena.allocate(width * sphere.legendre.foldedBytes);
    this.buffers = { slots: this.transposition.ringSlots, folded };
  }

  /** Sends fields toward the grid; `fill` sets their channels at each wavenumber. */
  synthesise(fill: (wave: Wavenumber) => void): void {
    this.sweepWavenumbers(false, fill);
  }

  /** For each ring, brings the outward fields to their rows, lets `multiply` fill the inward rows, and takes those. */
  gridPass(multiply: (ring: Ring) => void): void {
    const { sphere, inward, outward } = this;
    for (const ring of sphere.rings) {
      this.inverseFft(ring, 0, outward.width);
      this.onPhase?.("FFT");
      multiply(ring);
      this.onPhase?.("products");
      this.fft.rowsToFourier(
        inward.rows,
        sphere.rowStride,
        inward.width,
        this.transposition.wavenumberSlots,
        this.ringOffset(ring),
        sphere.fftSetup,
        ring.sinLat,
        ring.weight / (2 * sphere.grid.nlon),
      );
    }
    this.onPhase?.("FFT");
  }

  /** After a grid pass: for each wavenumber, `update` reads the inward channels and sets the outward ones. */
  spectralPass(update: (wave: Wavenumber) => void): void {
    this.transposition.toWavenumberOwners();
    this.onPhase?.("transposition");
    this.sweepWavenumbers(true, update);
  }

  /** Brings one outward channel to its rows, without disturbing the next grid pass. */
  loadRows(ring: Ring, channel: Channel): void {
    this.inverseFft(ring, channel.column, channel.count);
  }

  private sweepWavenumbers(analyse: boolean, visit: (wave: Wavenumber) => void): void {
    const { inward, outward, buffers } = this;
    const { legendre, wavenumbers } = this.sphere;
    for (const wave of wavenumbers) {
      const offset = wave.index * this.transposition.wavenumberStride;
      const row = wave.m + 1;
      legendre.select(wave.index);
      if (analyse) legendre.analyse(inward.address + row * inward.stride, inward.stride, inward.width, buffers, offset);
      this.onPhase?.("Legendre");
      visit(wave);
      this.onPhase?.("update");
      legendre.synthesise(outward.address + row * outward.stride, outward.stride, outward.width, buffers, offset);
    }
    this.onPhase?.("Legendre");
    if (outward.width > 0) this.transposition.toRingOwners();
    this.onPhase?.("transposition");
  }

  private inverseFft(ring: Ring, first: number, columns: number): void {
    const { rowStride, fftSetup } = this.sphere;
    const rows = this.outward.rows + first * rowStride;
    const offset = this.ringOffset(ring) + first * FOURIER_COLUMN;
    this.fft.fourierToRows(rows, rowStride, columns, this.transposition.wavenumberSlots, offset, fftSetup, ring.sinLat);
  }

  private ringOffset(ring: Ring): number {
    return (ring.index - this.sphere.rings[0].index) * this.transposition.slotBytes;
  }
}
