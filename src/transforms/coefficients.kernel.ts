// How kernels see the coefficients of one wavenumber: by level and degree, with the degrees in the lanes.

import type { Complex } from "../kernels/complex.kernel.js";
import { type ActiveDoubles, type Doubles, doubleLanes, type Int, range } from "../kernels/language.js";

export interface Wave {
  readonly m: Int;
  /** Degrees from m, with their padding, and the sum of those over the rank's earlier wavenumbers. */
  readonly length: Int;
  readonly offset: Int;
  /** ε(m, n), from n = m. */
  readonly epsilon: Doubles;
}

/** spectral-field.ts has the layout. */
export interface Coefficients {
  readonly table: { readonly values: ActiveDoubles; readonly storedSlices: Int };
  readonly first: Int;
  readonly step: Int;
  readonly count: Int;
}

/** One level of a field, by degree. */
export interface ComplexSlice {
  readonly re: Doubles;
  readonly im: Doubles;
}

export function levelsOf({ count }: Coefficients): Iterable<Int> {
  return range(0, count);
}

export function degrees({ m, length }: Wave): Iterable<Int> {
  return doubleLanes(m, m + length);
}

export function sliceOf({ table, first, step }: Coefficients, { m, length, offset }: Wave, level: Int): ComplexSlice {
  const re = table.values.from(2 * (offset * table.storedSlices + (first + level * step) * length) - m);
  return { re, im: re.from(length) };
}

export function at({ re, im }: ComplexSlice, n: Int): Complex {
  return { re: re[n], im: im[n] };
}

export function set({ re, im }: ComplexSlice, n: Int, value: Complex): void {
  re[n] = value.re;
  im[n] = value.im;
}
