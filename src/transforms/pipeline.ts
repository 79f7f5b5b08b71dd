import { Transposition } from "../decomp/transposition.js";
import type { Row } from "../kernels/language.js";
import type { Band } from "./band.js";
import { type Channel, Direction, type Extent } from "./channel.js";
import { FourierBuffer, type Phase, type Transforms } from "./fourier-buffer.js";
import type { Vector } from "./operators.js";
import type { Wavenumber } from "./spectral-field.js";
import type { Sphere } from "./sphere.js";

/** What a grid pass does on each band. */
export interface GridWork {
  /** The outward surface fields are on the grid from here on. */
  beginBand?(band: Band): void;
  /** From the top down, with that level and its neighbours on the grid. It fills the inward rows of the level. */
  multiply(band: Band, level: number): void;
  /** After this rank's last band. */
  finish?(): void;
}

/**
 * The transforms between coefficients and the grid, fused as in BOB (guide, section 3b): a level of a band goes through
 * inverse FFT, products and forward FFT while it is in cache, and a wavenumber through analysis, update and
 * synthesis. No whole grid exists, and both directions share one buffer of Fourier data.
 * Declare the channels, then allocate. All ranks must allocate together, and make the same passes.
 */
export class Pipeline {
  /** Told of each phase as it ends, when profiling. */
  onPhase?: (phase: Phase) => void;
  buffer!: FourierBuffer;
  /** The buffer, unless a tape of derivatives stands between. */
  transforms!: Transforms;
  private readonly outward: Direction;
  private readonly inward: Direction;
  private lent?: Transposition;
  private outwardStart = 0;

  constructor(
    readonly sphere: Sphere,
    private readonly levels: number,
  ) {
    this.outward = new Direction(levels);
    this.inward = new Direction(levels);
  }

  toGrid(extent: Extent = "levels"): Channel {
    return this.outward.declare(extent);
  }

  fromGrid(extent: Extent = "levels"): Channel {
    return this.inward.declare(extent);
  }

  vectorToGrid(extent?: Extent): Vector<Channel> {
    return { east: this.toGrid(extent), north: this.toGrid(extent) };
  }

  vectorFromGrid(): Vector<Channel> {
    return { east: this.fromGrid(), north: this.fromGrid() };
  }

  /** Slices of Fourier data. */
  get slices(): number {
    return Math.max(this.inward.slices, this.outwardStart + this.sphere.legendre.paddedSlices(this.outward.slices));
  }

  /** Shares the Fourier data of one with as many slices or more, which any pass of this one then spoils. */
  borrowFrom(lender: Pipeline): void {
    this.lent = lender.buffer.transposition;
  }

  allocate(): void {
    const { sphere, inward, outward } = this;
    outward.arrange("surface");
    inward.arrange("levels");
    // An inward slice may take the place only of an outward one that has been used.
    this.outwardStart = Math.max(0, inward.firstOfSurface - outward.slices);
    for (const direction of [outward, inward]) sphere.allocate(direction);
    if (inward.slices > 0) {
      outward.giveRows(sphere, 3);
      inward.giveRows(sphere, 1);
    }
    const transposition =
      this.lent ?? new Transposition(sphere.communicator, sphere.grid, this.slices * 2 * sphere.arena.width);
    const tables = {
      outward: { values: outward.values, slices: outward.slices, start: this.outwardStart },
      inward: { values: inward.values, slices: inward.slices, start: 0 },
    };
    this.buffer = new FourierBuffer(sphere, transposition, tables, (phase) => this.onPhase?.(phase));
    this.transforms = this.buffer;
  }

  /** Sends fields toward the grid; `fill` sets their channels at each wavenumber. */
  synthesise(fill: (wave: Wavenumber) => void): void {
    this.transforms.overWavenumbers({ from: undefined, to: "outward", visit: fill });
  }

  /** Brings the outward fields to their rows, lets `work` fill the inward rows, and takes those. */
  gridPass(work: GridWork): void {
    for (const band of this.sphere.bands) this.transforms.onBand(() => this.passBand(band, work));
    this.onPhase?.("FFT");
    work.finish?.();
  }

  /** After a grid pass: for each wavenumber, `update` reads the inward channels and sets the outward ones. */
  spectralPass(update: (wave: Wavenumber) => void): void {
    this.transforms.overWavenumbers({ from: "inward", to: "outward", visit: update });
  }

  /** After a grid pass, where nothing goes back to the grid. */
  analyse(take: (wave: Wavenumber) => void): void {
    this.transforms.overWavenumbers({ from: "inward", to: undefined, visit: take });
  }

  /** Brings one level of an outward channel to a row, without disturbing the next grid pass. */
  load(band: Band, channel: Channel, level: number, row: Row = channel.rows[level]): Row {
    this.transforms.load(band, this.sliceOf(channel, level), row);
    return row;
  }

  /** In the Fourier data. */
  sliceOf({ table, first, step }: Channel, level: number): number {
    return (table === this.outward ? this.outwardStart : 0) + first + level * step;
  }

  private passBand(band: Band, work: GridWork): void {
    this.toRows(band, "surface", 0);
    this.toRows(band, "levels", 0);
    this.onPhase?.("FFT");
    work.beginBand?.(band);
    this.onPhase?.("products");
    for (let k = 0; k < this.levels; k++) {
      if (k + 1 < this.levels) this.toRows(band, "levels", k + 1);
      this.onPhase?.("FFT");
      work.multiply(band, k);
      this.onPhase?.("products");
      this.fromRows(band, "levels", k);
    }
    this.fromRows(band, "surface", 0);
  }

  private toRows(band: Band, extent: Extent, level: number): void {
    const channels = this.outward.channels[extent];
    if (channels.length > 0)
      this.transforms.toRows(
        band,
        this.sliceOf(channels[0], level),
        this.outward.stacks[extent][level],
        channels.length,
      );
  }

  private fromRows(band: Band, extent: Extent, level: number): void {
    const channels = this.inward.channels[extent];
    if (channels.length > 0)
      this.transforms.fromRows(
        band,
        this.sliceOf(channels[0], level),
        this.inward.stacks[extent][level],
        channels.length,
      );
  }
}
