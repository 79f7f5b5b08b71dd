import { tabulate } from "../base/arrays.js";
import type { Grid } from "../grid/grid.js";
import { type Arena, DOUBLE, PAIR } from "../wasm/arena.js";
import type * as Kernels from "./legendre.kernel.js";
import { BLOCK, FirstPolynomial, fillSeeds, fillTerms, TERM_SIZE, termCount } from "./recurrence.js";

/** Rings in a register tile. The rings are padded to whole tiles. */
export const TILE = 4;

interface Recurrence {
  readonly count: number;
  readonly terms: number;
  readonly starts: number;
  readonly seeds: number;
}

/** Where a transform finds its columns: see legendre.kernel.ts for the layouts. */
export interface LegendreBuffers {
  /** A table of the address of each ring's Fourier data. */
  readonly slots: number;
  /** Scratch of `foldedBytes` for each column. */
  readonly folded: number;
}

/** Legendre transforms of a rank's wavenumbers, with polynomials computed on the fly in O(T²) memory. */
export class Legendre {
  readonly foldedBytes: number;
  private readonly kernels: typeof Kernels;
  private readonly blocks: number;
  private readonly tiles: number;
  private readonly muSquared: number;
  private readonly polynomials: number;
  private readonly recurrences: Recurrence[];
  private current: Recurrence;

  /** `wavenumbers` must rise. */
  constructor(arena: Arena, { rings, truncation }: Grid, wavenumbers: readonly number[]) {
    this.kernels = arena.kernels();
    this.blocks = Math.ceil(rings.length / BLOCK);
    this.tiles = Math.ceil(rings.length / TILE);
    this.foldedBytes = termCount(truncation, 0) * 2 * PAIR;
    this.muSquared = arena.storeDoubles(tabulate(this.blocks * BLOCK, (j) => (rings[j]?.sinLat ?? 0) ** 2));
    this.polynomials = arena.allocate(this.blocks * BLOCK * termCount(truncation, 0) * DOUBLE);
    const first = new FirstPolynomial(rings);
    this.recurrences = wavenumbers.map((m) => {
      const count = termCount(truncation, m);
      const terms = arena.newDoubles(count * TERM_SIZE);
      const starts = arena.newWords(this.blocks);
      const seeds = arena.newDoubles(this.blocks * 2 * BLOCK);
      first.raiseTo(m);
      fillTerms(m, terms);
      fillSeeds(rings, first, terms, starts, seeds);
      return { count, terms: terms.byteOffset, starts: starts.byteOffset, seeds: seeds.byteOffset };
    });
    this.current = this.recurrences[0];
  }

  /** Computes the polynomials of the rank's index-th wavenumber, for the transforms that follow. */
  select(index: number): void {
    this.current = this.recurrences[index];
    const { terms, count, starts, seeds } = this.current;
    this.kernels.generatePolynomials(this.polynomials, terms, count, starts, seeds, this.muSquared, this.blocks);
  }

  /** Degrees m to T + 1 to Fourier data, `offset` bytes into each slot. Degrees T + 2 and T + 3 must be zero. */
  synthesise(coefficients: number, stride: number, columns: number, buffers: LegendreBuffers, offset: number): void {
    const { terms, count, starts } = this.current;
    const { slots, folded } = buffers;
    this.kernels.fold(folded, coefficients, stride, columns, terms, count);
    this.kernels.sumOverDegrees(slots, offset, this.tiles, folded, columns, this.polynomials, starts, count);
  }

  /** Fourier data to degrees m to T + 1. It may also write degrees m − 1 and T + 2. */
  analyse(coefficients: number, stride: number, columns: number, buffers: LegendreBuffers, offset: number): void {
    const { terms, count, starts } = this.current;
    const { slots, folded } = buffers;
    this.kernels.sumOverRings(slots, offset, this.tiles, folded, columns, this.polynomials, starts, count);
    this.kernels.unfold(coefficients, stride, columns, folded, terms, count);
  }
}
