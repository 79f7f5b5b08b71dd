// The parts of a leapfrog step that every variable shares.

import { plus, scaled } from "../kernels/complex.kernel.js";
import {
  abs,
  type ByDegree,
  DOUBLE_LANE,
  DOUBLE_WIDTH,
  type DoubleLanes,
  type Doubles,
  type Int,
  type Lanes,
  range,
  withSlope,
} from "../kernels/language.js";
import { sumOfLanes } from "../kernels/rows.kernel.js";
import {
  at,
  type Coefficients,
  degrees,
  levelsOf,
  set,
  sliceOf,
  type Wave,
} from "../transforms/coefficients.kernel.js";

/** The same slices at the three levels of a step. */
export interface Step {
  readonly old: Coefficients;
  readonly now: Coefficients;
  readonly next: Coefficients;
}

/** c = 1/(1 + τ r), by slice of the state and then by degree. */
export interface DampingFactors {
  readonly factors: ByDegree;
  readonly stride: Int;
}

export function dampingOf({ factors, stride }: DampingFactors, { first }: Coefficients, level: Int): Doubles {
  return factors.from((first + level) * stride);
}

/** next = c (old + τ next): the explicit step, with diffusion at the new level. */
export function advance(state: Step, damping: DampingFactors, tau: number, wave: Wave): void {
  "differentiable";
  for (const k of levelsOf(state.next)) {
    const [old, next] = [sliceOf(state.old, wave, k), sliceOf(state.next, wave, k)];
    const c = dampingOf(damping, state.next, k);
    for (const n of degrees(wave)) set(next, n, scaled(c[n], plus(at(old, n), scaled(tau, at(next, n)))));
  }
}

/** Damped modes of a symmetric state decay into denormals, which are very slow and which WebAssembly cannot flush. */
function flushed(x: Lanes): Lanes {
  return withSlope(abs(x) < 1e-100 ? 0 : x, x, 1);
}

export interface Filter {
  readonly keepsOld: boolean;
  readonly middleShare: number;
  readonly newShare: number;
}

/**
 * Moves the time levels on. With d = old − 2 now + next, old becomes now + `middleShare` d unless it is kept,
 * and now becomes next + `newShare` d. Returns 0 if every new value is finite, and else NaN.
 */
export function shiftLevels(state: Step, { keepsOld, middleShare, newShare }: Filter, wave: Wave): number {
  "differentiable";
  const [old, now, next] = [state.old, state.now, state.next].map((field) => sliceOf(field, wave, 0).re);
  let trouble: DoubleLanes = 0;
  // Zero and NaN sum alike at any width.
  const coefficients = range(wave.m, wave.m + 2 * state.next.count * wave.length, DOUBLE_WIDTH);
  if (keepsOld) {
    for (const first of coefficients) {
      const i = first + DOUBLE_LANE;
      trouble += 0 * next[i];
      now[i] = flushed(next[i]);
    }
  } else {
    for (const first of coefficients) {
      const i = first + DOUBLE_LANE;
      const [middle, newest] = [now[i], next[i]];
      const curvature = old[i] - middle + (newest - middle);
      old[i] = flushed(middle + middleShare * curvature);
      now[i] = flushed(newest + newShare * curvature);
      trouble += 0 * newest;
    }
  }
  return sumOfLanes(trouble);
}
