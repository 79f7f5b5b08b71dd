// Passes of a complex Stockham FFT, exp(−iθ), decimated in frequency. An element is 32 bytes: a pair of real
// parts and a pair of imaginary parts, so the northern and the southern row are transformed together.
//
// A pass of radix r reads r streams that lie `part` bytes apart, and writes runs of `run` bytes. Each run has
// its own r − 1 twiddle factors, as (cos, sin) doubles. The last pass has one run and needs none.

import { add, addMul, both, mul, sub, subMul } from "../wasm/simd.kernel.js";

export const ELEMENT: usize = 32;
const SIN_45: f64 = Math.SQRT1_2;
const SIN_60: f64 = 0.8660254037844386;
const COS_72: f64 = 0.30901699437494745;
const SIN_72: f64 = 0.9510565162951535;
const COS_144: f64 = -0.8090169943749475;
const SIN_144: f64 = 0.5877852522924731;

export function storeElement(address: usize, re: v128, im: v128): void {
  v128.store(address, re);
  v128.store(address, im, 16);
}

function storeTurned(turned: bool, address: usize, re: v128, im: v128, twiddle: usize): void {
  if (turned) {
    const cos = v128.load64_splat(twiddle);
    const sin = v128.load64_splat(twiddle, 8);
    v128.store(address, addMul(mul(re, cos), im, sin));
    v128.store(address, subMul(mul(im, cos), re, sin), 16);
  } else {
    storeElement(address, re, im);
  }
}

function radix2(turned: bool, out: usize, run: usize, x: usize, part: usize, twiddles: usize): void {
  const re0 = v128.load(x);
  const im0 = v128.load(x, 16);
  const re1 = v128.load(x + part);
  const im1 = v128.load(x + part, 16);
  storeElement(out, add(re0, re1), add(im0, im1));
  inline.always(storeTurned(turned, out + run, sub(re0, re1), sub(im0, im1), twiddles));
}

function radix3(turned: bool, out: usize, run: usize, x: usize, part: usize, twiddles: usize): void {
  const sin60 = both(SIN_60);
  const re0 = v128.load(x);
  const im0 = v128.load(x, 16);
  const re1 = v128.load(x + part);
  const im1 = v128.load(x + part, 16);
  const re2 = v128.load(x + 2 * part);
  const im2 = v128.load(x + 2 * part, 16);
  const sumRe = add(re1, re2);
  const sumIm = add(im1, im2);
  const midRe = subMul(re0, both(0.5), sumRe);
  const midIm = subMul(im0, both(0.5), sumIm);
  const sideRe = mul(sin60, sub(re1, re2));
  const sideIm = mul(sin60, sub(im1, im2));
  storeElement(out, add(re0, sumRe), add(im0, sumIm));
  inline.always(storeTurned(turned, out + run, add(midRe, sideIm), sub(midIm, sideRe), twiddles));
  inline.always(storeTurned(turned, out + 2 * run, sub(midRe, sideIm), add(midIm, sideRe), twiddles + 16));
}

/** The transform of four values, stored `run` apart. */
function storeFour(
  turned: bool,
  out: usize,
  run: usize,
  twiddles: usize,
  re0: v128,
  im0: v128,
  re1: v128,
  im1: v128,
  re2: v128,
  im2: v128,
  re3: v128,
  im3: v128,
): void {
  const evenRe = add(re0, re2);
  const evenIm = add(im0, im2);
  const oddRe = add(re1, re3);
  const oddIm = add(im1, im3);
  storeElement(out, add(evenRe, oddRe), add(evenIm, oddIm));
  inline.always(storeTurned(turned, out + 2 * run, sub(evenRe, oddRe), sub(evenIm, oddIm), twiddles + 16));
  const midRe = sub(re0, re2);
  const midIm = sub(im0, im2);
  const sideRe = sub(re1, re3);
  const sideIm = sub(im1, im3);
  inline.always(storeTurned(turned, out + run, add(midRe, sideIm), sub(midIm, sideRe), twiddles));
  inline.always(storeTurned(turned, out + 3 * run, sub(midRe, sideIm), add(midIm, sideRe), twiddles + 32));
}

function radix4(turned: bool, out: usize, run: usize, x: usize, part: usize, twiddles: usize): void {
  const re0 = v128.load(x);
  const im0 = v128.load(x, 16);
  const re1 = v128.load(x + part);
  const im1 = v128.load(x + part, 16);
  const re2 = v128.load(x + 2 * part);
  const im2 = v128.load(x + 2 * part, 16);
  const re3 = v128.load(x + 3 * part);
  const im3 = v128.load(x + 3 * part, 16);
  inline.always(storeFour(turned, out, run, twiddles, re0, im0, re1, im1, re2, im2, re3, im3));
}

/** The sum, or the difference, of two values that lie `apart` bytes from each other. */
function joined(difference: bool, x: usize, apart: usize): v128 {
  return difference ? sub(v128.load(x), v128.load(x + apart)) : add(v128.load(x), v128.load(x + apart));
}

/** The even or the odd outputs of eight values. Taking them in turn keeps all within the registers. */
function halfOfEight(odd: bool, out: usize, x: usize, part: usize): void {
  const re0 = inline.always(joined(odd, x, 4 * part));
  const im0 = inline.always(joined(odd, x + 16, 4 * part));
  const re1 = inline.always(joined(odd, x + part, 4 * part));
  const im1 = inline.always(joined(odd, x + part + 16, 4 * part));
  const re2 = inline.always(joined(odd, x + 2 * part, 4 * part));
  const im2 = inline.always(joined(odd, x + 2 * part + 16, 4 * part));
  const re3 = inline.always(joined(odd, x + 3 * part, 4 * part));
  const im3 = inline.always(joined(odd, x + 3 * part + 16, 4 * part));
  if (odd) {
    // The differences turn by −45°, −90° and −135°.
    const turnedRe1 = mul(both(SIN_45), add(re1, im1));
    const turnedIm1 = mul(both(SIN_45), sub(im1, re1));
    const turnedRe3 = mul(both(SIN_45), sub(im3, re3));
    const turnedIm3 = mul(both(-SIN_45), add(re3, im3));
    inline.always(
      storeFour(false, out, 2 * part, 0, re0, im0, turnedRe1, turnedIm1, im2, f64x2.neg(re2), turnedRe3, turnedIm3),
    );
  } else {
    inline.always(storeFour(false, out, 2 * part, 0, re0, im0, re1, im1, re2, im2, re3, im3));
  }
}

/** Radix 8, which is only ever last. */
function lastPass8(out: usize, x: usize, part: usize): void {
  for (const end = x + part; x < end; x += ELEMENT, out += ELEMENT) {
    inline.always(halfOfEight(false, out, x, part));
    inline.always(halfOfEight(true, out + part, x, part));
  }
}

/** Outputs k and 5 − k: the part that they share, and the part that differs in sign. */
function storeMirrored(
  turned: bool,
  out: usize,
  run: usize,
  k: usize,
  twiddles: usize,
  midRe: v128,
  midIm: v128,
  sideRe: v128,
  sideIm: v128,
): void {
  const mirror: usize = 5 - k;
  inline.always(storeTurned(turned, out + k * run, add(midRe, sideIm), sub(midIm, sideRe), twiddles + (k - 1) * 16));
  inline.always(
    storeTurned(turned, out + mirror * run, sub(midRe, sideIm), add(midIm, sideRe), twiddles + (mirror - 1) * 16),
  );
}

function weighted(a: f64, x: v128, b: f64, y: v128): v128 {
  return addMul(mul(both(a), x), both(b), y);
}

function radix5(turned: bool, out: usize, run: usize, x: usize, part: usize, twiddles: usize): void {
  const re0 = v128.load(x);
  const im0 = v128.load(x, 16);
  const outerRe = add(v128.load(x + part), v128.load(x + 4 * part));
  const outerIm = add(v128.load(x + part, 16), v128.load(x + 4 * part, 16));
  const innerRe = add(v128.load(x + 2 * part), v128.load(x + 3 * part));
  const innerIm = add(v128.load(x + 2 * part, 16), v128.load(x + 3 * part, 16));
  const outerGapRe = sub(v128.load(x + part), v128.load(x + 4 * part));
  const outerGapIm = sub(v128.load(x + part, 16), v128.load(x + 4 * part, 16));
  const innerGapRe = sub(v128.load(x + 2 * part), v128.load(x + 3 * part));
  const innerGapIm = sub(v128.load(x + 2 * part, 16), v128.load(x + 3 * part, 16));
  storeElement(out, add(re0, add(outerRe, innerRe)), add(im0, add(outerIm, innerIm)));
  const midRe1 = add(re0, weighted(COS_72, outerRe, COS_144, innerRe));
  const midIm1 = add(im0, weighted(COS_72, outerIm, COS_144, innerIm));
  const sideRe1 = weighted(SIN_72, outerGapRe, SIN_144, innerGapRe);
  const sideIm1 = weighted(SIN_72, outerGapIm, SIN_144, innerGapIm);
  inline.always(storeMirrored(turned, out, run, 1, twiddles, midRe1, midIm1, sideRe1, sideIm1));
  const midRe2 = add(re0, weighted(COS_144, outerRe, COS_72, innerRe));
  const midIm2 = add(im0, weighted(COS_144, outerIm, COS_72, innerIm));
  const sideRe2 = weighted(SIN_144, outerGapRe, -SIN_72, innerGapRe);
  const sideIm2 = weighted(SIN_144, outerGapIm, -SIN_72, innerGapIm);
  inline.always(storeMirrored(turned, out, run, 2, twiddles, midRe2, midIm2, sideRe2, sideIm2));
}

function butterfly(radix: usize, turned: bool, out: usize, run: usize, x: usize, part: usize, twiddles: usize): void {
  if (radix === 2) inline.always(radix2(turned, out, run, x, part, twiddles));
  else if (radix === 3) inline.always(radix3(turned, out, run, x, part, twiddles));
  else if (radix === 4) inline.always(radix4(turned, out, run, x, part, twiddles));
  else inline.always(radix5(turned, out, run, x, part, twiddles));
}

/** Inlined with a constant radix, so that each radix gets loops of its own. */
function pass(radix: usize, out: usize, run: usize, x: usize, part: usize, twiddles: usize): void {
  const end = x + part;
  // The twiddle factors of the first run are all 1.
  for (const stop = x + run; x < stop; x += ELEMENT, out += ELEMENT) {
    inline.always(butterfly(radix, false, out, run, x, part, twiddles));
  }
  for (let stop = x; x < end; x += ELEMENT, out += ELEMENT) {
    if (x === stop) {
      stop += run;
      out += (radix - 1) * run;
      twiddles += (radix - 1) * 16;
    }
    inline.always(butterfly(radix, true, out, run, x, part, twiddles));
  }
}

// Inlined in one function, the optimiser would merge the four again.

function pass2(out: usize, run: usize, x: usize, part: usize, twiddles: usize): void {
  inline.always(pass(2, out, run, x, part, twiddles));
}

function pass3(out: usize, run: usize, x: usize, part: usize, twiddles: usize): void {
  inline.always(pass(3, out, run, x, part, twiddles));
}

function pass4(out: usize, run: usize, x: usize, part: usize, twiddles: usize): void {
  inline.always(pass(4, out, run, x, part, twiddles));
}

function pass5(out: usize, run: usize, x: usize, part: usize, twiddles: usize): void {
  inline.always(pass(5, out, run, x, part, twiddles));
}

/**
 * Transforms `source` into `target`, by way of two scratch arrays. The plan has four words for each pass:
 * radix, run, part, and the address of its twiddles. The last pass has run = part.
 */
export function complexFft(target: usize, source: usize, plan: usize, scratch: usize, spare: usize): void {
  for (; source !== target; plan += 16) {
    const radix = load<usize>(plan);
    const run = load<usize>(plan, 4);
    const part = load<usize>(plan, 8);
    const twiddles = load<usize>(plan, 12);
    const out = run === part ? target : source === scratch ? spare : scratch;
    if (radix === 4) pass4(out, run, source, part, twiddles);
    else if (radix === 8) lastPass8(out, source, part);
    else if (radix === 2) pass2(out, run, source, part, twiddles);
    else if (radix === 3) pass3(out, run, source, part, twiddles);
    else pass5(out, run, source, part, twiddles);
    source = out;
  }
}
