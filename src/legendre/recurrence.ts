// The two-step recurrence of Ishioka (2018, J. Meteor. Soc. Japan 96, 241). For one wavenumber m, write
//
//   P(m, m+2l+1) = μ α_l p_l(μ²),      p_(l+1) = a_l (μ² − d_l) p_l − p_(l−1).
//
// The degrees between follow from μ P(n) = ε(n+1) P(n+1) + ε(n) P(n−1). So one polynomial p_l serves both
// the symmetric and the antisymmetric half of a field, and there are half as many to compute.

import { pow } from "../base/math.js";
import type { Ring } from "../grid/grid.js";

/** Rings that go through the recurrence together. */
export const BLOCK = 8;
/** Polynomials are of order 1 where they matter; below this they are the polar cap, and are skipped. */
const NEGLIGIBLE = 1e-16;
/** Starting values carry an exponent of their own in this base, since cos^m φ underflows. */
const SCALE = 2 ** 200;

export function epsilon(m: number, n: number): number {
  return n <= m ? 0 : Math.sqrt((n * n - m * m) / (4 * n * n - 1));
}

/** How many p_l reach degree T + 1. */
export function termCount(truncation: number, m: number): number {
  return Math.floor((truncation + 1 - m) / 2) + 1;
}

/** (a, d) by l; and by degree from m, the weights with which a coefficient enters that of p_l, up to degree T + 1. */
export function fillTerms(
  truncation: number,
  m: number,
  terms: Float64Array,
  own: Float64Array | Float32Array,
  higher: Float64Array | Float32Array,
): void {
  let alpha = 1;
  let previous = 1;
  for (let at = 0, n = m + 1; at < terms.length; at += 2, n += 2) {
    const below = epsilon(m, n);
    const above = epsilon(m, n + 1);
    const reach = above * epsilon(m, n + 2);
    const next = at === 0 ? 1 : (previous * below * epsilon(m, n - 1)) / reach;
    terms[at] = alpha / (reach * next);
    terms[at + 1] = below * below + above * above;
    own[at] = alpha * below;
    own[at + 1] = n <= truncation + 1 ? alpha : 0;
    higher[at] = n <= truncation ? alpha * above : 0;
    previous = alpha;
    alpha = next;
  }
}

/** p_0 at every ring as mantissa × SCALE^exponent, carried upward in m. */
export class FirstPolynomial {
  private m = 0;
  readonly mantissas: Float64Array;
  readonly exponents: Int32Array;

  constructor(private readonly rings: readonly Ring[]) {
    this.mantissas = new Float64Array(rings.length).fill(Math.sqrt(1.5));
    this.exponents = new Int32Array(rings.length);
  }

  raiseTo(m: number): void {
    while (this.m < m) {
      this.m++;
      const growth = Math.sqrt((2 * this.m + 3) / (2 * this.m));
      for (const { index, cosLat } of this.rings) {
        this.mantissas[index] *= growth * cosLat;
        if (this.mantissas[index] * SCALE < 1) {
          this.mantissas[index] *= SCALE;
          this.exponents[index]--;
        }
      }
    }
  }
}

/** Runs one ring's recurrence to l = limit, or only until it matters if `stopEarly`. Returns l, p_(l−1) and p_l. */
function climb(
  ring: Ring,
  first: FirstPolynomial,
  terms: Float64Array,
  limit: number,
  stopEarly: boolean,
): [l: number, previous: number, value: number] {
  const muSquared = ring.sinLat * ring.sinLat;
  let exponent = first.exponents[ring.index];
  let value = first.mantissas[ring.index];
  let previous = 0;
  let l = 0;
  for (; l < limit && !(stopEarly && exponent === 0 && Math.abs(value) > NEGLIGIBLE); l++) {
    const next = terms[2 * l] * (muSquared - terms[2 * l + 1]) * value - previous;
    previous = value;
    value = next;
    if (exponent < 0 && Math.abs(value) > 1) {
      value /= SCALE;
      previous /= SCALE;
      exponent++;
    }
  }
  const scale = pow(SCALE, exponent);
  return [l, previous * scale, value * scale];
}

/**
 * For each block of rings: the first l that matters, and the two polynomials that start the recurrence there.
 * No block starts before one nearer the equator.
 */
export function fillSeeds(
  rings: readonly Ring[],
  first: FirstPolynomial,
  terms: Float64Array,
  starts: Int32Array,
  seeds: Float64Array,
): void {
  const count = terms.length / 2;
  const blocks = Math.ceil(rings.length / BLOCK);
  starts.fill(count);
  for (let block = blocks - 1, start = 0; block >= 0 && start < count; block--) {
    const members = rings.slice(block * BLOCK, (block + 1) * BLOCK);
    start = Math.max(start, climb(members[members.length - 1], first, terms, count, true)[0]);
    starts.fill(start, block, block === blocks - 1 ? undefined : block + 1);
    for (let j = 0; j < members.length && start < count; j++) {
      [, seeds[2 * BLOCK * block + j], seeds[(2 * block + 1) * BLOCK + j]] = climb(
        members[j],
        first,
        terms,
        start,
        false,
      );
    }
  }
}
