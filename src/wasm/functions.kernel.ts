// The logarithm and the exponential of a pair, to round-off, from strict arithmetic alone.

import { add, addMul, both, mul, sub, subMul } from "./simd.kernel.js";

/** Adding 1.5 × 2^52 to a small whole number leaves it in the low bits of the double. */
const INTEGER_BIAS: f64 = 6755399441055744;
/** ln 2, split so that the first part times a small whole number is exact. */
const LN2_HIGH: f64 = 45426 / 65536.0;
const LN2_LOW: f64 = 1.4286068203094173e-6;

/** For positive x = 2^e m with m near 1: e ln 2 + 2 atanh((m − 1)/(m + 1)). */
export function log(x: v128): v128 {
  const exponent = i64x2.shr_s(i64x2.sub(x, both(Math.SQRT1_2)), 52);
  const mantissa = i64x2.sub(x, i64x2.shl(exponent, 52));
  const s = f64x2.div(sub(mantissa, both(1)), add(mantissa, both(1)));
  const s2 = mul(s, s);
  const s4 = mul(s2, s2);
  const s8 = mul(s4, s4);
  const low = addMul(addMul(both(2), both(2.0 / 3), s2), addMul(both(2.0 / 5), both(2.0 / 7), s2), s4);
  const high = addMul(addMul(both(2.0 / 9), both(2.0 / 11), s2), addMul(both(2.0 / 13), both(2.0 / 15), s2), s4);
  const series = addMul(low, addMul(high, addMul(both(2.0 / 17), both(2.0 / 19), s2), s8), s8);
  const e = sub(i64x2.add(exponent, both(INTEGER_BIAS)), both(INTEGER_BIAS));
  return addMul(mul(s, series), e, both(LN2_HIGH + LN2_LOW));
}

/** Terms k to k + 3 of the exponential series, over x^k. */
function fourTerms(x: v128, x2: v128, k: f64, factorial: f64): v128 {
  const second = 1 / (factorial * (k + 1));
  const third = second / (k + 2);
  return addMul(addMul(both(1 / factorial), both(second), x), x2, addMul(both(third), both(third / (k + 3)), x));
}

/** For |x| < 700: 2^e times the Taylor series of the remainder. */
export function exp(x: v128): v128 {
  const biased = addMul(both(INTEGER_BIAS), x, both(1 / (LN2_HIGH + LN2_LOW)));
  const e = sub(biased, both(INTEGER_BIAS));
  const remainder = subMul(subMul(x, e, both(LN2_HIGH)), e, both(LN2_LOW));
  const r2 = mul(remainder, remainder);
  const r4 = mul(r2, r2);
  const low = inline.always(fourTerms(remainder, r2, 0, 1));
  const middle = inline.always(fourTerms(remainder, r2, 4, 24));
  const high = addMul(
    inline.always(fourTerms(remainder, r2, 8, 40320)),
    r4,
    inline.always(fourTerms(remainder, r2, 12, 479001600)),
  );
  const series = addMul(low, r4, addMul(middle, r4, high));
  return i64x2.add(series, i64x2.shl(biased, 52));
}
