// Legendre transforms of one wavenumber, as small matrix products. recurrence.ts has the mathematics.
//
// A strand is the real or the imaginary part of a slice. Each pair of lanes is a symmetric and an antisymmetric part:
//
//   coefficients   [strand][l] pairs, which are the degrees m + 2l and m + 2l + 1
//   folded         [tile][l][group of strands][strand] pairs: the weights of p_l
//   Fourier data   [band][strand][ring] pairs
//   polynomials    [block of rings][l][ring]
//
// In the products the lanes are strands, so each sum has one order whatever the width.

import {
  abs,
  accumulators,
  DOUBLE_LANE,
  DOUBLE_WIDTH,
  type Doubles,
  doubleAccumulators,
  everyPair,
  type Int,
  type Ints,
  LANE,
  type Lanes,
  min,
  prefetch,
  REGISTERS,
  type Reals,
  range,
  rounded,
  unrolled,
  type Views,
  WIDTH,
} from "../kernels/language.js";
import { transposed } from "../kernels/pairs.kernel.js";

/** Rings that start their recurrence together. */
const BLOCK = 8;
/** Strands in a group, and rings in a band. */
const PAIRS = WIDTH / 2;
/** A tile of rings by groups fills the registers. */
const TILE_RINGS = REGISTERS / 4;
const TILE_GROUPS = REGISTERS > 16 ? 3 : 2;
/** Vectors that go through the recurrence side by side, since each step waits for the last. */
const CHAINS = 4;
/** In singles, what is smaller is dropped, so that no product is a denormal number, which would be slow. */
const LEAST_POLYNOMIAL = 1e-11;
const LEAST_COEFFICIENT = 1e-26;

function unlessUnder(least: number, x: Lanes): Lanes {
  return WIDTH > DOUBLE_WIDTH && abs(x) < least ? 0 : x;
}

export interface Recurrence {
  /** The number of polynomials, and of degrees with their padding. */
  readonly count: Int;
  readonly length: Int;
  /** (a, d) by l. */
  readonly terms: Doubles;
  /** By degree from m: its weight in its own pair, and that of the degree two higher. */
  readonly own: Reals;
  readonly higher: Reals;
  /** By block: the first l that matters, and p_(l−1) and p_l there. */
  readonly starts: Ints;
  readonly seeds: Doubles;
}

export interface Latitudes {
  readonly muSquared: Doubles;
  readonly polynomials: Reals;
  /** Rings, up to whole bands. */
  readonly rings: Int;
}

/** Where a transform finds its strands. */
export interface Strands {
  readonly coefficients: Doubles;
  readonly groups: Int;
  /** By band, at the first wavenumber. */
  readonly slots: Views;
  /** Room for `panel` groups, which go through all rings while they are in cache. */
  readonly folded: Reals;
  readonly panel: Int;
}

/** The recurrence is in doubles, whatever the products are in. */
export function generatePolynomials(
  { muSquared, polynomials, rings }: Latitudes,
  { count, terms, starts, seeds }: Recurrence,
): void {
  const chains = unrolled(CHAINS);
  const [blockOf, placeOf] = [(c: Int) => (c * DOUBLE_WIDTH) >> 3, (c: Int) => (c * DOUBLE_WIDTH) % BLOCK];
  for (const ring of range(0, rings, CHAINS * DOUBLE_WIDTH)) {
    const block = ring >> 3;
    const [previous, value] = [doubleAccumulators(CHAINS), doubleAccumulators(CHAINS)];
    const mu = muSquared.from(ring);
    const first = polynomials.from(ring * count);
    const out = chains.map((c) => first.from(blockOf(c) * count * BLOCK + placeOf(c)));
    // Blocks nearer the pole start later, and join those that are under way.
    for (const joining of chains.map((c) => CHAINS - 1 - c)) {
      const seed = 2 * BLOCK * (block + blockOf(joining)) + placeOf(joining) + DOUBLE_LANE;
      previous[joining] = seeds[seed];
      value[joining] = seeds[seed + BLOCK];
      if (placeOf(joining) === 0) {
        for (const l of range(
          starts[block + blockOf(joining)],
          joining > 0 ? starts[block + blockOf(joining) - 1] : count,
        )) {
          const [a, d] = [terms[2 * l], terms[2 * l + 1]];
          for (const c of unrolled(CHAINS - joining).map((i) => joining + i)) {
            const current = value[c];
            out[c][BLOCK * l + DOUBLE_LANE] = unlessUnder(LEAST_POLYNOMIAL, current);
            value[c] = a * (mu[c * DOUBLE_WIDTH + DOUBLE_LANE] - d) * current - previous[c];
            previous[c] = current;
          }
        }
      }
    }
  }
}

/** Visits the groups of a panel in tiles, the last of which may be smaller. */
function eachTile(groups: Int, visit: (first: Int, size: Int) => void): void {
  const inWholeTiles = groups - (groups % TILE_GROUPS);
  for (const first of range(0, inWholeTiles, TILE_GROUPS)) visit(first, TILE_GROUPS);
  for (const size of unrolled(TILE_GROUPS - 1)) if (groups - inWholeTiles === size + 1) visit(inWholeTiles, size + 1);
}

/** Where a tile has group g of polynomial l. */
function weightAt(l: Int, g: Int): Int {
  return (TILE_GROUPS * l + g) * WIDTH + LANE;
}

/** Coefficients of P(m, n) to weights of p_l, for the groups of one tile. */
function fold(folded: Reals, coefficients: Doubles, size: Int, { length, own, higher }: Recurrence): void {
  for (const l of range(0, length >> 1, PAIRS)) {
    const [first, second] = [own[2 * l + LANE], higher[2 * l + LANE]];
    for (const g of unrolled(size)) {
      const strands = unrolled(PAIRS).map((s) => coefficients.from((g * PAIRS + s) * length + 2 * l));
      const byDegree = transposed(
        strands.map((c) => unlessUnder(LEAST_COEFFICIENT, first * rounded(c[LANE]) + second * rounded(c[2 + LANE]))),
      );
      for (const i of unrolled(PAIRS)) folded[weightAt(l + i, g)] = byDegree[i];
    }
  }
}

/** The transpose of `fold`. */
function unfold(coefficients: Doubles, folded: Reals, size: Int, { length, own, higher }: Recurrence): void {
  const carried = accumulators(size);
  for (const l of range(0, length >> 1, PAIRS)) {
    const [first, second] = [own, higher].map((table) =>
      unrolled(PAIRS).map((i) => everyPair(table.from(2 * (l + i)))),
    );
    for (const g of unrolled(size)) {
      const byDegree = unrolled(PAIRS).map((i) => {
        const weight = folded[weightAt(l + i, g)];
        const total = carried[g] + first[i] * weight;
        carried[g] = second[i] * weight;
        return total;
      });
      const byStrand = transposed(byDegree);
      for (const s of unrolled(PAIRS)) coefficients[(g * PAIRS + s) * length + 2 * l + LANE] = byStrand[s];
    }
  }
}

interface Tile {
  readonly folded: Reals;
  /** Its number of groups. */
  readonly size: Int;
  /** By band, at the first group. */
  readonly fourier: Reals[];
  /** The same of the next rings. */
  readonly coming: Reals[];
  readonly polynomials: Reals;
  readonly start: Int;
  readonly count: Int;
}

function sumOverDegrees({ folded, size, fourier, polynomials, start, count }: Tile): void {
  const groups = unrolled(size);
  const sums = groups.map(() => accumulators(TILE_RINGS));
  for (const l of range(start, count)) {
    const weights = groups.map((g) => folded[weightAt(l, g)]);
    for (const ring of unrolled(TILE_RINGS)) {
      const p = polynomials[BLOCK * l + ring];
      for (const g of groups) sums[g][ring] += p * weights[g];
    }
  }
  for (const band of unrolled(fourier.length)) {
    for (const g of groups) {
      const byStrand = transposed(unrolled(PAIRS).map((ring) => sums[g][band * PAIRS + ring]));
      for (const s of unrolled(PAIRS)) fourier[band][(g * PAIRS + s) * WIDTH + LANE] = byStrand[s];
    }
  }
}

function sumOverRings({ folded, size, fourier, coming, polynomials, start, count }: Tile): void {
  const groups = unrolled(size);
  const byRing = groups.map((g) =>
    fourier.flatMap((band) => transposed(unrolled(PAIRS).map((s) => band[(g * PAIRS + s) * WIDTH + LANE]))),
  );
  for (const band of coming) for (const strand of unrolled(size * PAIRS)) prefetch(band.from(strand * WIDTH));
  for (const l of range(start, count)) {
    const p = unrolled(TILE_RINGS).map((ring) => polynomials[BLOCK * l + ring]);
    for (const g of groups)
      folded[weightAt(l, g)] = [folded[weightAt(l, g)], ...p.map((each, ring) => each * byRing[g][ring])].reduce(
        (a, b) => a + b,
      );
  }
}

/** Visits the tiles of one panel. Rings go from the pole, whichever ranks they came from. */
function visitTiles(
  isAnalysis: boolean,
  { slots, folded }: Strands,
  offset: Int,
  groups: Int,
  { polynomials, rings }: Latitudes,
  { count, length, starts }: Recurrence,
): void {
  for (const ring of range(0, rings, TILE_RINGS)) {
    const block = ring >> 3;
    const firstBand = ring >> (PAIRS === 8 ? 3 : PAIRS >> 1);
    const [bands, coming] = [0, TILE_RINGS / PAIRS].map((ahead) =>
      unrolled(TILE_RINGS / PAIRS).map((band) => slots[firstBand + ahead + band].from(offset)),
    );
    const start = starts[block];
    const ownPolynomials = polynomials.from(block * (count - 1) * BLOCK + ring);
    if (isAnalysis ? start < count : true) {
      eachTile(groups, (first, size) =>
        (isAnalysis ? sumOverRings : sumOverDegrees)({
          folded: folded.from(first * length * PAIRS),
          size,
          fourier: bands.map((band) => band.from(first * PAIRS * WIDTH)),
          coming: coming.map((band) => band.from(first * PAIRS * WIDTH)),
          polynomials: ownPolynomials,
          start,
          count,
        }),
      );
    }
  }
}

/** Degrees m to T + 1 to Fourier data, `offset` into each slot. */
export function synthesise(strands: Strands, offset: Int, latitudes: Latitudes, recurrence: Recurrence): void {
  const { coefficients, folded, groups, panel } = strands;
  const groupSize = recurrence.length * PAIRS;
  for (const first of range(0, groups, panel)) {
    const count = min(panel, groups - first);
    eachTile(count, (g, size) =>
      fold(folded.from(g * groupSize), coefficients.from((first + g) * groupSize), size, recurrence),
    );
    visitTiles(false, strands, offset + first * PAIRS * WIDTH, count, latitudes, recurrence);
  }
}

/** Weighted Fourier data to degrees m to T + 1. */
export function analyse(strands: Strands, offset: Int, latitudes: Latitudes, recurrence: Recurrence): void {
  const { coefficients, folded, groups, panel } = strands;
  const groupSize = recurrence.length * PAIRS;
  for (const first of range(0, groups, panel)) {
    const count = min(panel, groups - first);
    eachTile(count, (g, size) => {
      const tile = folded.from(g * groupSize);
      for (const l of range(0, recurrence.length >> 1)) for (const each of unrolled(size)) tile[weightAt(l, each)] = 0;
    });
    visitTiles(true, strands, offset + first * PAIRS * WIDTH, count, latitudes, recurrence);
    eachTile(count, (g, size) =>
      unfold(coefficients.from((first + g) * groupSize), folded.from(g * groupSize), size, recurrence),
    );
  }
}
