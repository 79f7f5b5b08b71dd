// Passes of a complex Stockham FFT, exp(−iθ), decimated in frequency. An element is 32 bytes: a pair of real
// parts and a pair of imaginary parts, so the northern and the southern row are transformed together.
//
// A pass of radix r reads r streams that lie `part` bytes apart, and writes runs of `run` bytes. Each run has
// its own r − 1 twiddle factors, as (cos, sin) doubles. The last pass has one run and needs none.

import { add, addMul, both, mul, sub, subMul } from "../wasm/simd.kernel.js";

export const ELEMENT: usize = 32;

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
  const sin60 = both(0.8660254037844386);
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

function radix4(turned: bool, out: usize, run: usize, x: usize, part: usize, twiddles: usize): void {
  const re0 = v128.load(x);
  const im0 = v128.load(x, 16);
  const re1 = v128.load(x + part);
  const im1 = v128.load(x + part, 16);
  const re2 = v128.load(x + 2 * part);
  const im2 = v128.load(x + 2 * part, 16);
  const re3 = v128.load(x + 3 * part);
  const im3 = v128.load(x + 3 * part, 16);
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
  for (let k: usize = 1; k <= 2; k++) {
    // Cosines and sines of 72k and 144k degrees.
    const cosOuter = both(k === 1 ? 0.30901699437494745 : -0.8090169943749475);
    const cosInner = both(k === 1 ? -0.8090169943749475 : 0.30901699437494745);
    const sinOuter = both(k === 1 ? 0.9510565162951535 : 0.5877852522924731);
    const sinInner = both(k === 1 ? 0.5877852522924731 : -0.9510565162951535);
    const midRe = addMul(addMul(re0, cosOuter, outerRe), cosInner, innerRe);
    const midIm = addMul(addMul(im0, cosOuter, outerIm), cosInner, innerIm);
    const sideRe = addMul(mul(sinOuter, outerGapRe), sinInner, innerGapRe);
    const sideIm = addMul(mul(sinOuter, outerGapIm), sinInner, innerGapIm);
    const mirror: usize = 5 - k;
    inline.always(storeTurned(turned, out + k * run, add(midRe, sideIm), sub(midIm, sideRe), twiddles + 16 * (k - 1)));
    inline.always(
      storeTurned(turned, out + mirror * run, sub(midRe, sideIm), add(midIm, sideRe), twiddles + 16 * (mirror - 1)),
    );
  }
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
    if (radix === 4) inline.always(pass(4, out, run, source, part, twiddles));
    else if (radix === 2) inline.always(pass(2, out, run, source, part, twiddles));
    else if (radix === 3) inline.always(pass(3, out, run, source, part, twiddles));
    else inline.always(pass(5, out, run, source, part, twiddles));
    source = out;
  }
}
