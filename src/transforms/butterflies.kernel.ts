// A complex FFT, exp(−iθ), in place, in every lane. Element j of a row is its longitudes 2j and 2j + 1.

import {
  type Complex,
  elementAt,
  type LaneKind,
  minus,
  minusI,
  OF_ROWS,
  plus,
  plusI,
  scaled,
  setElement,
  times,
} from "../kernels/complex.kernel.js";
import { type Doubles, type Int, type Ints, type Reals, range, unrolled } from "../kernels/language.js";

const SIN_60 = 0.8660254037844386;
const COS_72 = 0.30901699437494745;
const SIN_72 = 0.9510565162951535;
const COS_144 = -0.8090169943749475;
const SIN_144 = 0.5877852522924731;

export function factorAt(table: Reals | Doubles, index: Int): Complex {
  return { re: table[2 * index], im: table[2 * index + 1] };
}

function radix2([a, b]: Complex[]): Complex[] {
  return [plus(a, b), minus(a, b)];
}

function radix3([a, b, c]: Complex[]): Complex[] {
  const sum = plus(b, c);
  const [middle, side] = [minus(a, scaled(0.5, sum)), scaled(SIN_60, minus(b, c))];
  return [plus(a, sum), minusI(middle, side), plusI(middle, side)];
}

function radix4([a, b, c, d]: Complex[]): Complex[] {
  const [even, middle] = radix2([a, c]);
  const [odd, side] = radix2([b, d]);
  return [plus(even, odd), minusI(middle, side), minus(even, odd), plusI(middle, side)];
}

function radix5([a, b, c, d, e]: Complex[]): Complex[] {
  const [outer, outerGap] = radix2([b, e]);
  const [inner, innerGap] = radix2([c, d]);
  const middle1 = plus(a, plus(scaled(COS_72, outer), scaled(COS_144, inner)));
  const middle2 = plus(a, plus(scaled(COS_144, outer), scaled(COS_72, inner)));
  const side1 = plus(scaled(SIN_72, outerGap), scaled(SIN_144, innerGap));
  const side2 = minus(scaled(SIN_144, outerGap), scaled(SIN_72, innerGap));
  return [
    plus(a, plus(outer, inner)),
    minusI(middle1, side1),
    minusI(middle2, side2),
    plusI(middle2, side2),
    plusI(middle1, side1),
  ];
}

function radix8(x: Complex[]): Complex[] {
  const [e0, e1, e2, e3] = radix4([x[0], x[2], x[4], x[6]]);
  const [o0, o1, o2, o3] = radix4([x[1], x[3], x[5], x[7]]);
  // Turned by −45°; the last then turns by −90° more.
  const [t1, t3] = [o1, o3].map((o) => scaled(Math.SQRT1_2, minusI(o, o)));
  return [
    plus(e0, o0),
    plus(e1, t1),
    minusI(e2, o2),
    minusI(e3, t3),
    minus(e0, o0),
    minus(e1, t1),
    plusI(e2, o2),
    plusI(e3, t3),
  ];
}

/**
 * Each pass has five numbers: its radix; the start and the end of what it covers; the butterflies in a
 * block; and the index of its first twiddle factor.
 */
export interface Passes {
  readonly passes: Ints;
  readonly passCount: Int;
}

type Twiddled = Passes & { readonly twiddles: Reals | Doubles };

function pass(
  radix: Int,
  butterfly: (x: Complex[]) => Complex[],
  row: Reals | Doubles,
  numbers: Ints,
  twiddles: Reals | Doubles,
  scrambling: boolean,
  lanes: LaneKind,
): void {
  const element = 2 * lanes.width;
  const legs = unrolled(radix);
  const [start, end, butterflies, firstFactor] = [numbers[1], numbers[2], numbers[3], numbers[4]];
  const part = butterflies * element;
  const apply = (at: Int, twiddled: (x: Complex, leg: Int) => Complex): void => {
    const given = legs.map((leg) => elementAt(row, at + leg * part, lanes));
    const results = butterfly(scrambling ? given : given.map(twiddled));
    for (const leg of legs)
      setElement(row, at + leg * part, scrambling ? twiddled(results[leg], leg) : results[leg], lanes);
  };
  // The factors of a block's first butterfly are all 1. Radices 2 and 8 come last, where a block has no other.
  for (const block of range(start, end, radix * part)) apply(block, (x) => x);
  if (radix % 6 === 2) return;
  for (const block of range(start, butterflies > 1 ? end : start, radix * part)) {
    for (const j of range(1, butterflies)) {
      const factors = twiddles.from(2 * (firstFactor + (j - 1) * (radix - 1)));
      apply(block + j * element, (x, leg) => (leg > 0 ? times(x, factorAt(factors, leg - 1)) : x));
    }
  }
}

/**
 * Scrambling, it is decimated in frequency, and takes elements in their order to digit-reversed results.
 * Otherwise it is the transpose, which takes digit-reversed elements to results in their order.
 */
export function complexFft(
  row: Reals | Doubles,
  { passes, passCount, twiddles }: Twiddled,
  scrambling: boolean,
  lanes = OF_ROWS,
): void {
  for (const index of range(0, passCount)) {
    const numbers = passes.from(5 * (scrambling ? index : passCount - 1 - index));
    const radix = numbers[0];
    if (radix === 4) pass(4, radix4, row, numbers, twiddles, scrambling, lanes);
    else if (radix === 8) pass(8, radix8, row, numbers, twiddles, scrambling, lanes);
    else if (radix === 2) pass(2, radix2, row, numbers, twiddles, scrambling, lanes);
    else if (radix === 3) pass(3, radix3, row, numbers, twiddles, scrambling, lanes);
    else pass(5, radix5, row, numbers, twiddles, scrambling, lanes);
  }
}
