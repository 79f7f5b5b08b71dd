import { tabulate } from "../base/arrays.js";
import { cos, sin } from "../base/math.js";
import type { Grid } from "../grid/grid.js";
import { type Arena, DOUBLE } from "../kernels/arena.js";
import type { Reals } from "../kernels/language.js";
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

function unitCircle(turn: number): number[] {
  return [cos(2 * Math.PI * turn), sin(2 * Math.PI * turn)];
}

function digitReversed(index: number, [radix, ...rest]: readonly number[], length: number): number {
  return radix
    ? ((index % radix) * length) / radix + digitReversed(Math.floor(index / radix), rest, length / radix)
    : 0;
}

export function planFft(arena: Arena, { nlon, highestWavenumber }: Grid, rowStride: number): FftPlan {
  const half = nlon / 2;
  const element = 2 * arena.width;
  const twiddles: number[] = [];
  // A right angle's cosine comes out as 10⁻¹⁶. In singles its products would be denormal numbers, which are slow.
  const factors = (values: number[]): Reals =>
    arena.storeReals(values.map((value) => (arena.realBytes < DOUBLE && Math.abs(value) < 1e-12 ? 0 : value)));
  let span = half;
  const stages = radices(half).map((radix) => {
    const stage = { radix, part: span / radix, firstFactor: twiddles.length / 2 };
    for (let j = 1; j < stage.part; j++)
      for (let leg = 1; leg < radix; leg++) twiddles.push(...unitCircle((-j * leg) / span));
    span = stage.part;
    return stage;
  });
  const passesFrom = (first: number, start: number, length: number): number[][] => {
    const passes = stages
      .slice(first)
      .map(({ radix, part, firstFactor }) => [radix, start * element, (start + length) * element, part, firstFactor]);
    if (length * element * arena.realBytes <= CACHED_BYTES) return passes;
    const { radix, part } = stages[first];
    return [passes[0], ...tabulate(radix, (leg) => passesFrom(first + 1, start + leg * part, part)).flat()];
  };
  const passes = passesFrom(0, 0, half);
  const placeOf = (j: number): number => element * digitReversed(j % half, radices(half), half);
  return {
    half,
    firstMirrored: half - highestWavenumber,
    turns: factors(tabulate(half / 2 + 1, (m) => unitCircle(m / nlon)).flat()),
    places: arena.storeInts(tabulate(half / 2 + 1, (m) => [placeOf(m), placeOf(half - m), 0, 0]).flat()),
    rowStride,
    passes: arena.storeInts(passes.flat()),
    passCount: passes.length,
    twiddles: factors(twiddles),
  };
}

/** From the addresses of the data by m, which are `stride` numbers apart. */
export function fourierData(arena: Arena, { half }: FftPlan, byWavenumber: readonly number[], stride: number): Fourier {
  return {
    slots: arena.storeViews(tabulate(half / 2 + 1, (m) => [byWavenumber[m], byWavenumber[half - m] ?? 0]).flat()),
    isCached: byWavenumber.length * stride * arena.realBytes < SECOND_CACHE_BYTES,
  };
}
