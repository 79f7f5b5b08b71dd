// Spectral coefficients in memory: [degree][column] complex numbers, one wavenumber after another.
// A column is one level of one field. Its field is Σ c(0,n) P(0,n) + 2 Re Σ c(m,n) P(m,n) exp(imλ), ∫P² dμ = 1.

import { type Arena, PAIR } from "../wasm/arena.js";

/** c(0,0) of a field that is 1 everywhere. */
export const UNIT_MEAN = Math.SQRT2;

/** One of a rank's zonal wavenumbers. */
export interface Wavenumber {
  readonly m: number;
  /** Its place among the rank's wavenumbers. */
  readonly index: number;
  /** The number of degrees from m to T. */
  readonly degrees: number;
  /** The row of degree m in a stored table. */
  readonly row: number;
}

/** In a stored table two rows of zeros stand around each wavenumber, so differences in n need no end cases. */
export const GUARD_ROWS = 2;

/** Columns side by side. Add the fields, then allocate. */
export class SpectralTable {
  width = 0;
  stride = 0;
  address = 0;
  values: Float64Array = new Float64Array();

  /** A stored table keeps all of a rank's wavenumbers; any other holds the one in hand, by degree from −1. */
  constructor(readonly stored: boolean) {}

  add(count: number): SpectralField {
    this.width += count;
    return new SpectralField(this, this.width - count, count);
  }

  /** All columns as one field. */
  whole(): SpectralField {
    return new SpectralField(this, 0, this.width);
  }

  allocate(arena: Arena, rows: number): void {
    this.stride = this.width * PAIR;
    this.values = arena.newDoubles(2 * rows * this.width);
    this.address = this.values.byteOffset;
  }
}

/** A run of columns of a table. */
export class SpectralField {
  constructor(
    readonly table: SpectralTable,
    readonly column: number,
    readonly count: number,
  ) {}

  /** The address of degree m of the first column. */
  at(wave: Wavenumber): number {
    return this.table.address + PAIR * (this.firstRow(wave) * this.table.width + this.column);
  }

  /** Where `table.values` has the real part of degree n; the imaginary part follows it. */
  indexOf(wave: Wavenumber, n: number, level: number): number {
    return 2 * ((this.firstRow(wave) + n - wave.m) * this.table.width + this.column + level);
  }

  levels(first: number, count = 1): SpectralField {
    return new SpectralField(this.table, this.column + first, count);
  }

  /** Adds a constant to the field on one level. */
  addConstant(wave: Wavenumber, level: number, value: number): void {
    if (wave.m === 0) this.table.values[this.indexOf(wave, 0, level)] += UNIT_MEAN * value;
  }

  /** The global mean on one level, given wavenumber 0. */
  mean(zonal: Wavenumber, level: number): number {
    return this.table.values[this.indexOf(zonal, 0, level)] / UNIT_MEAN;
  }

  private firstRow(wave: Wavenumber): number {
    return this.table.stored ? wave.row : wave.m + 1;
  }
}
