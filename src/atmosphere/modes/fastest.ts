// The fastest-growing mode of each wavenumber, without a matrix. Runge-Kutta steps of the linearised equations are a
// polynomial of their operator, with the same eigenvectors. The fastest mode has that polynomial's largest eigenvalue.

import { hashedUniform } from "../../base/random.js";
import type { Complex } from "../../kernels/complex.kernel.js";
import { Arnoldi, type Estimate } from "./arnoldi.js";
import type { Disturbance, Linearised } from "./linearised.js";
import type { Lineariser } from "./narrowed.js";
import { type ComplexVector, inner, logarithm, modulus, product } from "./vectors.js";

/** The step times the largest eigenvalue. Fourth-order steps are stable up to 2.6 in every direction. */
const STEP = 2.4;
const RADIUS_ITERATIONS = 30;
const TOLERANCE = 2e-6;
const FIRST_CHECK = 12;
const NONE: ComplexVector = new Float64Array();

export interface Eigenmode {
  /** 1/s */
  readonly value: Complex;
  readonly vector: ComplexVector;
  readonly converged: boolean;
}

export function randomDisturbance({ unknowns }: Linearised, seed: number): ComplexVector[] {
  return unknowns.map(({ wave, places }) =>
    Float64Array.from({ length: places.length }, (_, i) => 2 * hashedUniform(seed, wave.m, i, 0) - 1),
  );
}

/** Extends each iteration that is still open. */
function iterate(
  all: readonly Arnoldi[],
  isOpen: (w: number) => boolean,
  operator: (x: Disturbance) => ComplexVector[],
): void {
  const open = all.map((arnoldi, w) => isOpen(w) && !arnoldi.isExhausted);
  const images = operator(all.map((arnoldi, w) => (open[w] ? arnoldi.next : NONE)));
  for (const [w, arnoldi] of all.entries()) if (open[w]) arnoldi.extend(images[w]);
}

function spectralRadius(linear: Linearised): number {
  const all = randomDisturbance(linear, 1).map((start) => new Arnoldi(start));
  for (let i = 0; i < RADIUS_ITERATIONS; i++)
    iterate(
      all,
      () => true,
      (x) => linear.apply(x),
    );
  return Math.max(...all.map((arnoldi) => modulus(arnoldi.largest().value)));
}

/** rate ← start + span × rate */
function advance(rate: ComplexVector, start: ComplexVector, span: number): void {
  for (let i = 0; i < rate.length; i++) rate[i] = start[i] + span * rate[i];
}

/** x + hJ (x + hJ/2 (x + hJ/3 (x + hJ/4 x))) */
function rungeKutta(linear: Linearised, start: Disturbance, step: number): ComplexVector[] {
  let stage = [...start];
  for (let order = 4; order > 0; order--) {
    stage = linear.apply(stage);
    for (const [w, rate] of stage.entries()) advance(rate, start[w], step / order);
  }
  return stage;
}

/** The eigenvalue that `steps` steps turn into `factor`. Of its many branches, that nearest to `guess`. */
function eigenvalueOf(factor: Complex, guess: Complex, step: number, steps: number): Complex {
  let polynomial: Complex = { re: 1, im: 0 };
  for (let order = 4; order > 0; order--) {
    const { re, im } = product(guess, polynomial);
    polynomial = { re: 1 + (step * re) / order, im: (step * im) / order };
  }
  const [found, expected] = [logarithm(factor), logarithm(polynomial)];
  const turn = found.im - steps * expected.im;
  return {
    re: guess.re + (found.re - steps * expected.re) / (steps * step),
    im: guess.im + (turn - 2 * Math.PI * Math.round(turn / (2 * Math.PI))) / (steps * step),
  };
}

/** Each of the `iterations` lasts about as long as the fastest wave takes to go a quarter of the way round the globe. */
export async function fastestModes(
  whole: Linearised,
  linearise: Lineariser,
  truncation: number,
  iterations: number,
  progress: (iteration: number, open: number) => void,
): Promise<Eigenmode[]> {
  const [step, steps] = [STEP / spectralRadius(whole), Math.ceil(0.75 * truncation)];
  const all = randomDisturbance(whole, 2).map((start) => new Arnoldi(start));
  const estimates: Estimate[] = [];
  const isOpen = (w: number): boolean => !(estimates[w]?.residual < TOLERANCE);
  let linear = whole;
  const propagate = (start: Disturbance): ComplexVector[] => {
    let state = start.slice(0, linear.wavenumbers.length);
    for (let i = 0; i < steps; i++) state = rungeKutta(linear, state, step);
    return state;
  };
  for (let count = 1, check = FIRST_CHECK; count <= iterations && all.some((_, w) => isOpen(w)); count++) {
    progress(count, all.filter((_, w) => isOpen(w)).length);
    iterate(all, isOpen, propagate);
    if (count < Math.min(check, iterations)) continue;
    // Ritz values grow costly, so they are computed ever more seldom.
    check = Math.ceil(1.25 * count);
    for (const [w, arnoldi] of all.entries()) if (isOpen(w)) estimates[w] = arnoldi.largest();
    const needed = whole.wavenumbers.slice(0, all.findLastIndex((_, w) => isOpen(w)) + 1);
    if (needed.length > 0 && needed.length < 0.7 * linear.wavenumbers.length) linear = await linearise(needed);
  }
  const rates = whole.apply(estimates.map(({ vector }) => vector));
  return estimates.map(({ value, vector }, w) => ({
    value: eigenvalueOf(value, inner(vector, rates[w]), step, steps),
    vector,
    converged: !isOpen(w),
  }));
}
