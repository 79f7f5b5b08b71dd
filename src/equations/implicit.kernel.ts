// The gravity-wave solve of one wavenumber. The equations are dδ/dt = N + L G X and dX/dt = N − H δ, with G X and
// H δ averaged over the old and the new level. On entry `next` holds the step without those terms, δ* and X*.
// With h = τ/2, the damping factors c, and s = δ⁻ + δ⁺:
//
//   (I + h² L c_u G c_x H) s = δ⁻ + δ* + h L c_u G (X⁻ + X*),      δ⁺ = s − δ⁻,      X⁺ = X* − h c_x H s.
//
// `old`, `next` and `damping` point at the divergence; X starts `levels` columns further on.

import { add, addMul, both, mul, PAIR, sub, subMul } from "../wasm/simd.kernel.js";

/** Uncoupled layers: G = 1, and H is each layer's mean geopotential. */
export function solveLayers(
  next: usize,
  old: usize,
  damping: usize,
  width: usize,
  levels: usize,
  degrees: usize,
  laplacians: usize,
  means: usize,
  h: f64,
): void {
  const x = levels * PAIR;
  const end = laplacians + degrees * 8;
  for (let k: usize = 0; k < levels; k++) {
    const mean = h * load<f64>(means + k * 8);
    let at = k * PAIR;
    for (
      let laplacian = laplacians, factors = damping;
      laplacian < end;
      laplacian += 8, factors += width * 8, at += width * PAIR
    ) {
      const push = h * load<f64>(laplacian) * load<f64>(factors);
      const pull = mean * load<f64>(factors + levels * 8);
      const oldDivergence = v128.load(old + at);
      const mass = v128.load(next + x + at);
      const forced = addMul(add(oldDivergence, v128.load(next + at)), both(push), add(v128.load(old + x + at), mass));
      const s = mul(forced, both(1 / (1 + push * pull)));
      v128.store(next + at, sub(s, oldDivergence));
      v128.store(next + x + at, subMul(mass, both(pull), s));
    }
  }
}

/** out = A x, for a matrix stored as [group of four rows][column][4]. It writes whole groups. */
function applyMatrix(out: usize, matrix: usize, x: usize, rows: usize, columns: usize): void {
  for (const end = out + rows * PAIR; out < end; out += 4 * PAIR) {
    let sum0 = both(0);
    let sum1 = both(0);
    let sum2 = both(0);
    let sum3 = both(0);
    for (let at = x; at < x + columns * PAIR; at += PAIR, matrix += 32) {
      const value = v128.load(at);
      sum0 = addMul(sum0, v128.load64_splat(matrix), value);
      sum1 = addMul(sum1, v128.load64_splat(matrix, 8), value);
      sum2 = addMul(sum2, v128.load64_splat(matrix, 16), value);
      sum3 = addMul(sum3, v128.load64_splat(matrix, 24), value);
    }
    v128.store(out, sum0);
    v128.store(out, sum1, 16);
    v128.store(out, sum2, 32);
    v128.store(out, sum3, 48);
  }
}

/** Coupled levels. The set-up is seven words: levels, columns of X, G, H, bytes of an inverse, two work vectors. */
export function solveColumns(
  next: usize,
  old: usize,
  damping: usize,
  width: usize,
  degrees: usize,
  laplacian: usize,
  inverse: usize,
  setup: usize,
  h: f64,
): void {
  const levels = load<usize>(setup);
  const coupled = load<usize>(setup, 4);
  const given = load<usize>(setup, 20);
  const result = load<usize>(setup, 24);
  const x = levels * PAIR;
  for (; degrees > 0; degrees--, next += width * PAIR, old += width * PAIR, damping += width * 8, laplacian += 8) {
    const push = both(h * load<f64>(laplacian) * load<f64>(damping));
    for (let at: usize = 0; at < coupled * PAIR; at += PAIR) {
      v128.store(given + at, add(v128.load(old + x + at), v128.load(next + x + at)));
    }
    inline.always(applyMatrix(result, load<usize>(setup, 8), given, levels, coupled));
    for (let at: usize = 0; at < x; at += PAIR) {
      v128.store(result + at, addMul(add(v128.load(old + at), v128.load(next + at)), push, v128.load(result + at)));
    }
    inline.always(applyMatrix(given, inverse, result, levels, levels));
    for (let at: usize = 0; at < x; at += PAIR) v128.store(next + at, sub(v128.load(given + at), v128.load(old + at)));
    inline.always(applyMatrix(result, load<usize>(setup, 12), given, coupled, levels));
    for (let k: usize = 0; k < coupled; k++) {
      const pull = both(h * load<f64>(damping + (levels + k) * 8));
      v128.store(next + x + k * PAIR, subMul(v128.load(next + x + k * PAIR), pull, v128.load(result + k * PAIR)));
    }
    inverse += load<usize>(setup, 16);
  }
}
