// Complex arithmetic, for the kernels of spectral and Fourier space.

import { type Doubles, type Int, LANE, type Lanes, WIDTH } from "./language.js";

export interface Complex {
  readonly re: Lanes;
  readonly im: Lanes;
}

/** Doubles in an element of a complex array: a vector of real parts, and one of imaginary parts. */
export const ELEMENT = 2 * WIDTH;

/** `at` is in doubles. */
export function elementAt(array: Doubles, at: Int): Complex {
  return { re: array[at + LANE], im: array[at + WIDTH + LANE] };
}

export function setElement(array: Doubles, at: Int, { re, im }: Complex): void {
  array[at + LANE] = re;
  array[at + WIDTH + LANE] = im;
}

export function entryOf(array: Doubles, index: Int): Complex {
  return elementAt(array, index * ELEMENT);
}

export function setEntry(array: Doubles, index: Int, value: Complex): void {
  setElement(array, index * ELEMENT, value);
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
