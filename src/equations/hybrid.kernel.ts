// Grid-point terms of Simmons and Burridge (1981), a row at a time; hybrid.ts has the equations. Each term that
// the implicit solve supplies in its linear form is formed here as the full term less the linear one.
//
// `work` is the first of these rows, and `stride` the bytes between them.

import { exp, log } from "../wasm/functions.kernel.js";
import { add, addMul, both, mul, PAIR, sub, subMul } from "../wasm/simd.kernel.js";

const INVERSE_THICKNESS: usize = 0;
const LOG_RATIO: usize = 1;
const ALPHA: usize = 2;
/** ∇ln p over ∇ln p_s */
const SLOPE: usize = 3;

export function surfacePressure(out: usize, logPressure: usize, bytes: usize, reference: f64): void {
  for (let at: usize = 0; at < bytes; at += PAIR) {
    v128.store(out + at, mul(both(reference), inline.always(exp(v128.load(logPressure + at)))));
  }
}

/**
 * Stores v·∇ln p_s, from the wind and the gradient times cos φ. Then adds the layer's ∇·(v Δp), and its linear
 * form, to the sums over the layers above it; the results go to the next rows.
 */
export function sumOutflow(
  outflow: usize,
  linear: usize,
  advection: usize,
  u: usize,
  v: usize,
  divergence: usize,
  gradient: usize,
  ps: usize,
  stride: usize,
  bytes: usize,
  secant2: f64,
  deltaA: f64,
  deltaB: f64,
  linearThickness: f64,
): void {
  for (let at: usize = 0; at < bytes; at += PAIR) {
    const eastward = mul(v128.load(u + at), v128.load(gradient + at));
    const along = mul(addMul(eastward, v128.load(v + at), v128.load(gradient + stride + at)), both(secant2));
    const spread = v128.load(divergence + at);
    const moving = mul(mul(both(deltaB), v128.load(ps + at)), add(spread, along));
    v128.store(advection + at, along);
    v128.store(outflow + stride + at, add(v128.load(outflow + at), addMul(moving, both(deltaA), spread)));
    v128.store(linear + stride + at, addMul(v128.load(linear + at), both(linearThickness), spread));
  }
}

/** The tendency of ln p_s, from the outflow of the whole column and its linear form. */
export function surfaceTendency(
  out: usize,
  outflow: usize,
  linear: usize,
  ps: usize,
  bytes: usize,
  reference: f64,
): void {
  for (let at: usize = 0; at < bytes; at += PAIR) {
    const full = f64x2.div(v128.load(outflow + at), v128.load(ps + at));
    v128.store(out + at, sub(mul(v128.load(linear + at), both(1 / reference)), full));
  }
}

/** The downward mass flux through the half level a + b p_s, from the outflow above it and of the whole column. */
export function massFlux(out: usize, above: usize, whole: usize, bytes: usize, b: f64): void {
  for (let at: usize = 0; at < bytes; at += PAIR) {
    v128.store(out + at, sub(mul(both(b), v128.load(whole + at)), v128.load(above + at)));
  }
}

/** Fills the work rows for the layer under the half level a + b p_s. At zero pressure ln(p₊/p₋) is never used. */
export function layerGeometry(
  work: usize,
  stride: usize,
  ps: usize,
  bytes: usize,
  a: f64,
  b: f64,
  deltaA: f64,
  deltaB: f64,
): void {
  // In a sigma layer the ratio is the same everywhere, which saves most of the work.
  const isSigma = a === 0 && deltaA === 0;
  let logRatio = isSigma && b > 0 ? log(both(1 + deltaB / b)) : both(0);
  const varies = !isSigma && (a > 0 || b > 0);
  for (let at: usize = 0; at < bytes; at += PAIR) {
    const surface = v128.load(ps + at);
    const top = addMul(both(a), both(b), surface);
    const thickness = addMul(both(deltaA), both(deltaB), surface);
    const inverse = f64x2.div(both(1), thickness);
    if (varies) logRatio = inline.always(log(f64x2.div(add(top, thickness), top)));
    const alpha = subMul(both(1), mul(top, inverse), logRatio);
    v128.store(work + INVERSE_THICKNESS * stride + at, inverse);
    v128.store(work + LOG_RATIO * stride + at, logRatio);
    v128.store(work + ALPHA * stride + at, alpha);
    v128.store(
      work + SLOPE * stride + at,
      mul(mul(surface, inverse), addMul(mul(logRatio, both(b)), alpha, both(deltaB))),
    );
  }
}

/** Adds the layer's geopotential to `energy`, and carries that of its lower half level up through it. */
export function addGeopotential(
  energy: usize,
  halfLevel: usize,
  anomaly: usize,
  work: usize,
  stride: usize,
  bytes: usize,
  gasConstant: f64,
  reference: f64,
  linearLogRatio: f64,
  linearAlpha: f64,
): void {
  for (let at: usize = 0; at < bytes; at += PAIR) {
    const rt = mul(both(gasConstant), add(v128.load(anomaly + at), both(reference)));
    const below = v128.load(halfLevel + at);
    const own = addMul(below, rt, sub(v128.load(work + ALPHA * stride + at), both(linearAlpha)));
    v128.store(energy + at, add(v128.load(energy + at), own));
    v128.store(halfLevel + at, addMul(below, rt, sub(v128.load(work + LOG_RATIO * stride + at), both(linearLogRatio))));
  }
}

/** Adds −R T ∇ln p to the force; `scale` is R / cos² φ. */
export function addPressureGradient(
  forceU: usize,
  forceV: usize,
  anomaly: usize,
  gradient: usize,
  work: usize,
  stride: usize,
  bytes: usize,
  scale: f64,
  reference: f64,
): void {
  for (let at: usize = 0; at < bytes; at += PAIR) {
    const temperature = add(v128.load(anomaly + at), both(reference));
    const factor = mul(both(scale), sub(mul(temperature, v128.load(work + SLOPE * stride + at)), both(reference)));
    v128.store(forceU + at, subMul(v128.load(forceU + at), factor, v128.load(gradient + at)));
    v128.store(forceV + at, subMul(v128.load(forceV + at), factor, v128.load(gradient + stride + at)));
  }
}

/** out = T′δ + κ T ω/p. `outflow` and `linear` are the sums above the layer; those below it are the next rows. */
export function compressionHeating(
  out: usize,
  anomaly: usize,
  divergence: usize,
  advection: usize,
  outflow: usize,
  linear: usize,
  work: usize,
  stride: usize,
  bytes: usize,
  kappa: f64,
  reference: f64,
  linearAbove: f64,
  linearOwn: f64,
): void {
  for (let at: usize = 0; at < bytes; at += PAIR) {
    const above = v128.load(outflow + at);
    const own = mul(v128.load(work + ALPHA * stride + at), sub(v128.load(outflow + stride + at), above));
    const rising = mul(addMul(own, v128.load(work + LOG_RATIO * stride + at), above), v128.load(work + at));
    const omegaOverP = sub(mul(v128.load(work + SLOPE * stride + at), v128.load(advection + at)), rising);
    const warmth = v128.load(anomaly + at);
    const full = mul(mul(both(kappa), add(warmth, both(reference))), omegaOverP);
    const spreading = mul(add(warmth, both(linearOwn)), v128.load(divergence + at));
    v128.store(out + at, addMul(add(full, spreading), both(linearAbove), v128.load(linear + at)));
  }
}

/** The mass flux at the layer's two half levels over its thickness, into two rows. */
export function scaleMassFlux(out: usize, flux: usize, work: usize, stride: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += PAIR) {
    const inverse = v128.load(work + INVERSE_THICKNESS * stride + at);
    v128.store(out + at, mul(v128.load(flux + at), inverse));
    v128.store(out + stride + at, mul(v128.load(flux + stride + at), inverse));
  }
}

/** out = x / (a + b p_s) */
export function divideByThickness(out: usize, x: usize, ps: usize, bytes: usize, a: f64, b: f64): void {
  for (let at: usize = 0; at < bytes; at += PAIR) {
    v128.store(out + at, f64x2.div(v128.load(x + at), addMul(both(a), both(b), v128.load(ps + at))));
  }
}
