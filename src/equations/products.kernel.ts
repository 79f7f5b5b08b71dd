// Grid-point products that the equation sets share, a row at a time. U and V are u cos φ and v cos φ;
// `secant2` is 1/cos² φ, which the analysis of a vector needs.

import { add, addMul, both, mul, PAIR, sub, subMul } from "../wasm/simd.kernel.js";

/** (V η, −U η) and the kinetic energy E (BOB guide, after 2.1). Returns the largest E. */
export function vorticityFlux(
  forceU: usize,
  forceV: usize,
  energy: usize,
  u: usize,
  v: usize,
  eta: usize,
  bytes: usize,
  secant2: f64,
): f64 {
  let peak = both(0);
  for (let at: usize = 0; at < bytes; at += PAIR) {
    const east = v128.load(u + at);
    const north = v128.load(v + at);
    const spin = mul(v128.load(eta + at), both(secant2));
    const kinetic = mul(addMul(mul(east, east), north, north), both(0.5 * secant2));
    v128.store(forceU + at, mul(north, spin));
    v128.store(forceV + at, f64x2.neg(mul(east, spin)));
    v128.store(energy + at, kinetic);
    peak = f64x2.pmax(peak, kinetic);
  }
  const first = f64x2.extract_lane(peak, 0);
  const second = f64x2.extract_lane(peak, 1);
  return Math.max(first, second);
}

/** (U x, V x) */
export function scalarFlux(fluxU: usize, fluxV: usize, u: usize, v: usize, x: usize, bytes: usize, secant2: f64): void {
  for (let at: usize = 0; at < bytes; at += PAIR) {
    const carried = mul(v128.load(x + at), both(secant2));
    v128.store(fluxU + at, mul(v128.load(u + at), carried));
    v128.store(fluxV + at, mul(v128.load(v + at), carried));
  }
}

/** Stores the least and the greatest value of a row. */
export function rowExtremes(out: usize, x: usize, bytes: usize): void {
  let least = v128.load(x);
  let most = least;
  for (let at: usize = 0; at < bytes; at += PAIR) {
    least = f64x2.pmin(least, v128.load(x + at));
    most = f64x2.pmax(most, v128.load(x + at));
  }
  store<f64>(out, Math.min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1)));
  store<f64>(out + 8, Math.max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1)));
}

/** out = a + scale b */
export function combineRows(out: usize, a: usize, b: usize, bytes: usize, scale: f64): void {
  for (let at: usize = 0; at < bytes; at += PAIR) {
    v128.store(out + at, addMul(v128.load(a + at), both(scale), v128.load(b + at)));
  }
}

/** out = x source / (anomaly + mean): x changes in proportion with the depth. */
export function proportionalSource(out: usize, x: usize, source: usize, anomaly: usize, bytes: usize, mean: f64): void {
  for (let at: usize = 0; at < bytes; at += PAIR) {
    v128.store(
      out + at,
      f64x2.div(mul(v128.load(x + at), v128.load(source + at)), add(v128.load(anomaly + at), both(mean))),
    );
  }
}

/** out = x (a + b y)/(c + d z), with that ratio clipped to between −1 and 0.9. */
export function timesClippedRatio(
  out: usize,
  x: usize,
  y: usize,
  a: f64,
  b: f64,
  z: usize,
  c: f64,
  d: f64,
  bytes: usize,
): void {
  for (let at: usize = 0; at < bytes; at += PAIR) {
    const ratio = f64x2.div(addMul(both(a), both(b), v128.load(y + at)), addMul(both(c), both(d), v128.load(z + at)));
    v128.store(out + at, mul(v128.load(x + at), f64x2.pmin(both(0.9), f64x2.pmax(both(-1), ratio))));
  }
}

// The rows of the levels above and below x lie `up` and `down` bytes away: 0 where there is none.

/** out −= scale [top (x − above) + bottom (below − x)], with the vertical velocity at the two half levels. */
export function verticalAdvection(
  out: usize,
  x: usize,
  up: usize,
  down: usize,
  top: usize,
  bottom: usize,
  bytes: usize,
  scale: f64,
): void {
  for (let at: usize = 0; at < bytes; at += PAIR) {
    const middle = v128.load(x + at);
    const upper = mul(v128.load(top + at), sub(middle, v128.load(x - up + at)));
    const total = addMul(upper, v128.load(bottom + at), sub(v128.load(x + down + at), middle));
    v128.store(out + at, subMul(v128.load(out + at), both(scale), total));
  }
}

/** out = scale [top (x + above) − bottom (x + below)] (BOB guide, 2.10) */
export function verticalConvergence(
  out: usize,
  x: usize,
  up: usize,
  down: usize,
  top: usize,
  bottom: usize,
  bytes: usize,
  scale: f64,
): void {
  for (let at: usize = 0; at < bytes; at += PAIR) {
    const middle = v128.load(x + at);
    const inflow = mul(v128.load(top + at), add(middle, v128.load(x - up + at)));
    v128.store(
      out + at,
      mul(both(scale), subMul(inflow, v128.load(bottom + at), add(middle, v128.load(x + down + at)))),
    );
  }
}
