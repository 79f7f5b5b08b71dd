import { tabulate } from "../base/arrays.js";
import { cos, sin } from "../base/math.js";
import type { Grid } from "../grid/grid.js";
import { type Arena, DOUBLE } from "../kernels/arena.js";
import type { Reals } from "../kernels/language.js";
import type { Passes } from "./butterflies.kernel.js";
import type { FftPlan, Fourier } from "./fft.kernel.js";

/** A part of a row of this size goes through all its remaining passes at once, in the first-level cache. */
const CACHED_BYTES = 32_768;
const SECOND_CACHE_BYTES = 500_000;

/** The last pass needs no twiddle factors, so a lone 2 goes there, as part of an 8 if it can. */
function radices(length: number): number[] {
  const found: number[] = [];
  let rest = length;
  for (const radix of [5, 3, 4, 2]) {
    for (; rest % radix === 0; rest /= radix) found.push(radix);
  }
  return found.at(-1) === 2 && found.at(-2) === 4 ? [...found.slice(0, -2), 8] : found;
}

export function unitCircle(turn: number): number[] {
  return [cos(2 * Math.PI * turn), sin(2 * Math.PI * turn)];
}

function digitReversed(index: number, [radix, ...rest]: readonly number[], length: number): number {
  return radix
    ? ((index % radix) * length) / radix + digitReversed(Math.floor(index / radix), rest, length / radix)
    : 0;
}

export function hasFft(length: number): boolean {
  return radices(length).reduce((product, radix) => product * radix, 1) === length;
}

export interface ComplexFft extends Passes {
  readonly factors: number[];
  /** Where element j lies once it is scrambled, in numbers. */
  placeOf(j: number): number;
}

/** For vectors of `width` numbers. */
export function planComplexFft(arena: Arena, length: number, width: number): ComplexFft {
  const element = 2 * width;
  const factors: number[] = [];
  let span = length;
  const stages = radices(length).map((radix) => {
    const stage = { radix, part: span / radix, firstFactor: factors.length / 2 };
    for (let j = 1; j < stage.part; j++)
      for (let leg = 1; leg < radix; leg++) factors.push(...unitCircle((-j * leg) / span));
    span = stage.part;
    return stage;
  });
  const passesFrom = (first: number, start: number, count: number): number[][] => {
    const passes = stages
      .slice(first)
      .map(({ radix, part, firstFactor }) => [radix, start * element, (start + count) * element, part, firstFactor]);
    if (2 * count * arena.backEnd.vectorBytes <= CACHED_BYTES) return passes;
    const { radix, part } = stages[first];
    return [passes[0], ...tabulate(radix, (leg) => passesFrom(first + 1, start + leg * part, part)).flat()];
  };
  const passes = passesFrom(0, 0, length);
  return {
    passes: arena.storeInts(passes.flat()),
    passCount: passes.length,
    factors,
    placeOf: (j) => element * digitReversed(j % length, radices(length), length),
  };
}

export function planFft(arena: Arena, { nlon, highestWavenumber }: Grid, rowStride: number): FftPlan {
  const half = nlon / 2;
  // A right angle's cosine comes out as 10⁻¹⁶. In singles its products would be denormal numbers, which are slow.
  const stored = (values: number[]): Reals =>
    arena.storeReals(values.map((value) => (arena.realBytes < DOUBLE && Math.abs(value) < 1e-12 ? 0 : value)));
  const { passes, passCount, factors, placeOf } = planComplexFft(arena, half, arena.width);
  return {
    half,
    firstMirrored: half - highestWavenumber,
    turns: stored(tabulate(half / 2 + 1, (m) => unitCircle(m / nlon)).flat()),
    places: arena.storeInts(tabulate(half / 2 + 1, (m) => [placeOf(m), placeOf(half - m), 0, 0]).flat()),
    rowStride,
    passes,
    passCount,
    twiddles: stored(factors),
  };
}

/** From the addresses of the data by m, which are `stride` numbers apart. */
export function fourierData(arena: Arena, { half }: FftPlan, byWavenumber: readonly number[], stride: number): Fourier {
  return {
    slots: arena.storeViews(tabulate(half / 2 + 1, (m) => [byWavenumber[m], byWavenumber[half - m] ?? 0]).flat()),
    isCached: byWavenumber.length * stride * arena.realBytes < SECOND_CACHE_BYTES,
  };
}
