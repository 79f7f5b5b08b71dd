// Spectral coefficients in memory: [slice][real, imaginary][degree], one wavenumber after another. A slice is one
// level of one field, which is Σ c(0,n) P(0,n) + 2 Re Σ c(m,n) P(m,n) exp(imλ), with ∫P² dμ = 1.

import { type Arena, DOUBLE } from "../kernels/arena.js";
import type { Doubles } from "../kernels/language.js";
import type { Coefficients, Wave } from "./coefficients.kernel.js";

/** c(0,0) of a field that is 1 everywhere. */
export const UNIT_MEAN = Math.SQRT2;

/** One of a rank's zonal wavenumbers. */
export interface Wavenumber extends Wave {
  /** Its place among the rank's wavenumbers. */
  readonly index: number;
  /** The number of degrees from m to T. */
  readonly degrees: number;
}

/** Slices side by side. Add the fields, then allocate. */
export class SpectralTable {
  slices = 0;
  /** 0 unless it is stored. */
  storedSlices = 0;
  values!: Doubles;

  /** A stored table keeps all of a rank's wavenumbers, and any other the one in hand. */
  constructor(readonly stored: boolean) {}

  add(count: number): SpectralField {
    this.slices += count;
    return new SpectralField(this, this.slices - count, count);
  }

  /** All slices as one field. */
  whole(): SpectralField {
    return new SpectralField(this, 0, this.slices);
  }

  /** Differences in n read a little beyond both ends, with a weight of zero. */
  allocate(arena: Arena, degrees: number, slices: number = this.slices): void {
    const [margin, length] = [8, 2 * degrees * slices];
    this.storedSlices = this.stored ? slices : 0;
    const values = arena.doubles(arena.allocate((length + 2 * margin) * DOUBLE) + margin * DOUBLE, length);
    this.values = Object.assign(values, { margin });
  }
}

/** Slices of a table, `step` apart. */
export class SpectralField implements Coefficients {
  constructor(
    readonly table: SpectralTable,
    public first: number,
    readonly count: number,
    public step: number = count > 1 ? 1 : 0,
  ) {}

  /** Where `table.values` has the real part of degree n; the imaginary part is `wave.length` further on. */
  indexOf(wave: Wavenumber, n: number, level: number): number {
    return 2 * (wave.offset * this.table.storedSlices + (this.first + level * this.step) * wave.length) + n - wave.m;
  }

  level(level: number): SpectralField {
    return new SpectralField(this.table, this.first + level * this.step, 1);
  }

  /** Adds a constant to the field on one level. */
  addConstant(wave: Wavenumber, level: number, value: number): void {
    if (wave.m === 0) this.table.values[this.indexOf(wave, 0, level)] += UNIT_MEAN * value;
  }

  /** The global mean on one level, given wavenumber 0. */
  mean(zonal: Wavenumber, level: number): number {
    return this.table.values[this.indexOf(zonal, 0, level)] / UNIT_MEAN;
  }
}
