// Complex arithmetic, for the kernels of spectral and Fourier space.

import type { Doubles } from "./language.js";
import { DOUBLE_LANE, DOUBLE_WIDTH, type Int, LANE, type Lanes, type Reals, WIDTH } from "./language.js";

export interface Complex {
  readonly re: Lanes;
  readonly im: Lanes;
}

/** Numbers in an element of a complex array: a vector of real parts, and one of imaginary parts. */
export const ELEMENT = 2 * WIDTH;

/** The lanes of a vector: those of a row, or doubles in any arithmetic. */
export interface LaneKind {
  readonly lane: Int;
  readonly width: Int;
}

export const OF_ROWS: LaneKind = { lane: LANE, width: WIDTH };
export const OF_DOUBLES: LaneKind = { lane: DOUBLE_LANE, width: DOUBLE_WIDTH };

/** `at` counts numbers, and not elements. */
export function elementAt(array: Reals | Doubles, at: Int, { lane, width } = OF_ROWS): Complex {
  return { re: array[at + lane], im: array[at + width + lane] };
}

export function setElement(array: Reals | Doubles, at: Int, { re, im }: Complex, { lane, width } = OF_ROWS): void {
  array[at + lane] = re;
  array[at + width + lane] = im;
}

/** Of a column of coefficients, whose elements are vectors of doubles. */
export function entryOf(column: Doubles, k: Int): Complex {
  return elementAt(column, 2 * k * DOUBLE_WIDTH, OF_DOUBLES);
}

export function setEntry(column: Doubles, k: Int, value: Complex): void {
  setElement(column, 2 * k * DOUBLE_WIDTH, value, OF_DOUBLES);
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
