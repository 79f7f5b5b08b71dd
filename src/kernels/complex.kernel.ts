// Complex arithmetic, for the kernels of spectral and Fourier space.

import type { Doubles } from "./language.js";
import { DOUBLE_LANE, DOUBLE_WIDTH, type Int, LANE, type Lanes, type Reals, WIDTH } from "./language.js";

export interface Complex {
  readonly re: Lanes;
  readonly im: Lanes;
}

/** Numbers in an element of a complex array: a vector of real parts, and one of imaginary parts. */
export const ELEMENT = 2 * WIDTH;

/** `at` counts numbers, and not elements. */
export function elementAt(array: Reals, at: Int): Complex {
  return { re: array[at + LANE], im: array[at + WIDTH + LANE] };
}

export function setElement(array: Reals, at: Int, { re, im }: Complex): void {
  array[at + LANE] = re;
  array[at + WIDTH + LANE] = im;
}

/** Of a column of coefficients, whose elements are vectors of doubles. */
export function entryOf(column: Doubles, k: Int): Complex {
  const at = 2 * k * DOUBLE_WIDTH + DOUBLE_LANE;
  return { re: column[at], im: column[at + DOUBLE_WIDTH] };
}

export function setEntry(column: Doubles, k: Int, { re, im }: Complex): void {
  const at = 2 * k * DOUBLE_WIDTH + DOUBLE_LANE;
  column[at] = re;
  column[at + DOUBLE_WIDTH] = im;
}

export function plus(a: Complex, b: Complex): Complex {
  return { re: a.re + b.re, im: a.im + b.im };
}

export function minus(a: Complex, b: Complex): Complex {
  return { re: a.re - b.re, im: a.im - b.im };
}

/** a + ib */
export function plusI(a: Complex, b: Complex): Complex {
  return { re: a.re - b.im, im: a.im + b.re };
}

/** a − ib */
export function minusI(a: Complex, b: Complex): Complex {
  return { re: a.re + b.im, im: a.im - b.re };
}

export function scaled(factor: Lanes, a: Complex): Complex {
  return { re: factor * a.re, im: factor * a.im };
}

export function times(a: Complex, b: Complex): Complex {
  return { re: a.re * b.re - a.im * b.im, im: a.im * b.re + a.re * b.im };
}
