// The parts of a leapfrog step that every variable shares. `count` is the number of complex coefficients of a
// wavenumber, over all degrees and columns.

import { add, addMul, both, mul, PAIR, sub } from "../wasm/simd.kernel.js";

/** next = c (old + τ next): the explicit step with diffusion at the new level. */
export function advance(next: usize, old: usize, damping: usize, count: usize, tau: f64): void {
  for (const end = next + count * PAIR; next < end; next += PAIR, old += PAIR, damping += 8) {
    v128.store(next, mul(v128.load64_splat(damping), addMul(v128.load(old), both(tau), v128.load(next))));
  }
}

/** Damped modes of a symmetric state decay into denormals, which are very slow and which WebAssembly cannot flush. */
function flushed(x: v128): v128 {
  return v128.andnot(x, f64x2.lt(f64x2.abs(x), both(1e-100)));
}

/**
 * Moves the time levels on. With d = old − 2 now + next, old becomes now + `middleShare` d unless `keepOld`,
 * and now becomes next + `newShare` d. Returns whether every new value is finite.
 */
export function shiftLevels(
  old: usize,
  now: usize,
  next: usize,
  count: usize,
  keepOld: bool,
  middleShare: f64,
  newShare: f64,
): bool {
  let trouble = both(0);
  for (let at: usize = 0; at < count * PAIR; at += PAIR) {
    const middle = v128.load(now + at);
    const newest = v128.load(next + at);
    const curvature = add(sub(v128.load(old + at), middle), sub(newest, middle));
    if (!keepOld) v128.store(old + at, flushed(addMul(middle, both(middleShare), curvature)));
    v128.store(now + at, flushed(addMul(newest, both(newShare), curvature)));
    trouble = v128.or(trouble, sub(newest, newest));
  }
  return !v128.any_true(trouble);
}
