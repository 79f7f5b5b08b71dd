// The logarithm, the exponential and the arctangent, to round-off, from strict arithmetic alone.

import {
  bitDifference,
  bitSum,
  fromExponentBits,
  isSingle,
  type Lanes,
  sqrt,
  toExponentBits,
  withSlope,
} from "./language.js";

/** Adding 1.5 × 2^23 or 1.5 × 2^52 to a small whole number leaves it in the low bits. */
function integerBias(x: Lanes): number {
  return isSingle(x) ? 12582912 : 6755399441055744;
}

/** ln 2, split so that the first part times a small whole number is exact. */
const LN2_HIGH = 45426 / 65536;
const LN2_LOW = 1.4286068203094173e-6;

/** For positive x = 2^e m with m near 1: e ln 2 + 2 atanh((m − 1)/(m + 1)). */
export function log(x: Lanes): Lanes {
  const exponent = fromExponentBits(bitSum(bitDifference(x, Math.SQRT1_2), 1));
  const mantissa = bitSum(bitDifference(x, toExponentBits(exponent)), 1);
  const s = (mantissa - 1) / (mantissa + 1);
  const s2 = s * s;
  const s4 = s2 * s2;
  const s8 = s4 * s4;
  const low = 2 + (2 / 3) * s2 + (2 / 5 + (2 / 7) * s2) * s4;
  const high = 2 / 9 + (2 / 11) * s2 + (2 / 13 + (2 / 15) * s2) * s4;
  const series = low + (isSingle(x) ? 2 / 9 : high + (2 / 17 + (2 / 19) * s2) * s8) * s8;
  const e = bitSum(exponent, integerBias(x)) - (integerBias(x) + (isSingle(x) ? 127 : 1023));
  return withSlope(s * series + e * Math.LN2, x, 1 / x);
}

/** Terms k to k + 3 of the exponential series, over x^k. */
function fourTerms(x: Lanes, x2: Lanes, k: number, factorial: number): Lanes {
  const second = 1 / (factorial * (k + 1));
  const third = second / (k + 2);
  return 1 / factorial + second * x + x2 * (third + (third / (k + 3)) * x);
}

/** For |x| < 700, or 87 in singles: 2^e times the Taylor series of the remainder. */
export function exp(x: Lanes): Lanes {
  const biased = integerBias(x) + x * (1 / Math.LN2);
  const e = biased - integerBias(x);
  const r = x - e * LN2_HIGH - e * LN2_LOW;
  const r2 = r * r;
  const r4 = r2 * r2;
  const middle = fourTerms(r, r2, 4, 24);
  const high = fourTerms(r, r2, 8, 40320) + r4 * (1 / 479001600 + (1 / 6227020800) * r);
  const series = fourTerms(r, r2, 0, 1) + r4 * (isSingle(x) ? middle : middle + r4 * high);
  const power = bitSum(series, toExponentBits(biased));
  return withSlope(power, x, power);
}

function halfAngle(tangent: Lanes): Lanes {
  return tangent / (1 + sqrt(1 + tangent * tangent));
}

/** For |x| ≤ 1: the Taylor series of a quarter of the angle. */
export function atan(x: Lanes): Lanes {
  const t = halfAngle(halfAngle(x));
  const t2 = t * t;
  return (
    4 *
    t *
    [...(isSingle(x) ? [] : [21, 19, 17, 15, 13, 11]), 9, 7, 5, 3, 1]
      .map((odd) => 1 / odd)
      .reduce((series, term) => term - t2 * series)
  );
}
