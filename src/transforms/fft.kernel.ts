// Real FFTs of a band. A row of 2M longitudes, read as M complex elements, takes a complex FFT of half the length.
// Elements m and M − m then mix with the factor exp(iπm/M).
//
// In Fourier data each pair of lanes is a symmetric and an antisymmetric part, the second divided by μ as the
// Legendre kernels want. In a row it is the north and the south.

import { type Complex, ELEMENT, elementAt, setElement, times } from "../kernels/complex.kernel.js";
import {
  DOUBLE_WIDTH,
  type Int,
  type Ints,
  LANE,
  type PerLatitude,
  prefetch,
  type Reals,
  range,
  touch,
  unrolled,
  type Views,
  WIDTH,
} from "../kernels/language.js";
import { swapped } from "../kernels/pairs.kernel.js";
import { complexFft, factorAt, type Passes } from "./butterflies.kernel.js";

/** Numbers in a cache line. */
const LINE = (8 * WIDTH) / DOUBLE_WIDTH;

/** Its tables go by m up to M/2. In doubles all have 16 bytes for each, so that one offset serves them. */
export interface FftPlan extends Passes {
  /** M, and the least m for which M − m is within the truncation. */
  readonly half: Int;
  readonly firstMirrored: Int;
  readonly twiddles: Reals;
  /** exp(iπm/M) */
  readonly turns: Reals;
  /** Four numbers, of which two are the digit-reversed places of elements m and M − m. */
  readonly places: Ints;
  readonly rowStride: Int;
}

export interface Fourier {
  /** Those of m and of M − m, in turn. */
  readonly slots: Views;
  /** Whether all of it stays in the second-level cache. */
  readonly isCached: boolean;
}

/** In each pair of lanes, x becomes own × x + other × its neighbour. */
export interface PairMatrix {
  readonly own: PerLatitude;
  readonly other: PerLatitude;
}

function mixer(matrix: PairMatrix): (x: Complex) => Complex {
  const [own, other] = [matrix.own[LANE], matrix.other[LANE]];
  return ({ re, im }) => ({ re: own * re + other * swapped(re), im: own * im + other * swapped(im) });
}

function eachMirrorPair({ half, firstMirrored }: FftPlan, visit: (m: Int, isMirrored: boolean) => void): void {
  for (const m of range(0, firstMirrored)) visit(m, false);
  for (const m of range(firstMirrored, (half >> 1) + 1)) visit(m, true);
}

/** Successive slices of Fourier data, from `offset` in each slot, to as many rows. */
export function fourierToRows(
  rows: Reals,
  slices: Int,
  { slots, isCached }: Fourier,
  offset: Int,
  plan: FftPlan,
  toHemispheres: PairMatrix,
): void {
  const { turns, places } = plan;
  // So short a loop keeps many more cache misses in flight than the mixing can.
  for (const at of range(offset, isCached ? offset : offset + slices * ELEMENT, LINE)) {
    eachMirrorPair(plan, (m, isMirrored) => {
      for (const side of unrolled(isMirrored ? 2 : 1)) touch(slots[2 * m + side].from(at));
    });
  }
  for (const slice of range(0, slices)) {
    const row = rows.from(slice * plan.rowStride);
    const mix = mixer(toHemispheres);
    const wave = (slot: Reals): Complex => {
      const at = offset + slice * ELEMENT;
      prefetch(slot.from(at + ELEMENT));
      prefetch(slot.from(at + ELEMENT + WIDTH));
      return mix(elementAt(slot, at));
    };
    eachMirrorPair(plan, (m, isMirrored) => {
      const own = wave(slots[2 * m]);
      const mirror = isMirrored ? wave(slots[2 * m + 1]) : own;
      const sum = isMirrored ? { re: own.re + mirror.re, im: own.im - mirror.im } : own;
      const gap = isMirrored ? { re: own.re - mirror.re, im: own.im + mirror.im } : own;
      const turned = times(gap, factorAt(turns, m));
      // In reverse order, the forward transform is the inverse one.
      setElement(row, places[4 * m + 1], { re: sum.re - turned.im, im: sum.im + turned.re });
      setElement(row, places[4 * m], { re: sum.re + turned.im, im: turned.re - sum.im });
    });
    complexFft(row, plan, false);
  }
}

/** The other way, where the matrix also normalises the transform. It leaves nothing of use in the rows. */
export function rowsToFourier(
  rows: Reals,
  slices: Int,
  { slots }: Fourier,
  offset: Int,
  plan: FftPlan,
  toParts: PairMatrix,
): void {
  const { turns, places } = plan;
  for (const slice of range(0, slices)) {
    const row = rows.from(slice * plan.rowStride);
    complexFft(row, plan, true);
    const mix = mixer(toParts);
    const at = offset + slice * ELEMENT;
    eachMirrorPair(plan, (m, isMirrored) => {
      const [own, mirror] = [elementAt(row, places[4 * m]), elementAt(row, places[4 * m + 1])];
      const [sum, negativeSumIm] = [own.re + mirror.re, mirror.im - own.im];
      const turned = times({ re: own.im + mirror.im, im: own.re - mirror.re }, factorAt(turns, m));
      setElement(slots[2 * m], at, mix({ re: sum + turned.re, im: own.im - mirror.im - turned.im }));
      if (isMirrored) setElement(slots[2 * m + 1], at, mix({ re: sum - turned.re, im: negativeSumIm - turned.im }));
    });
  }
}
