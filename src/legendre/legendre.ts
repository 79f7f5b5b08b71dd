import { roundUp, tabulate } from "../base/arrays.js";
import type { Grid } from "../grid/grid.js";
import type { Arena } from "../kernels/arena.js";
import type { Doubles, Reals, Views } from "../kernels/language.js";
import type * as Kernels from "./legendre.kernel.js";
import { BLOCK, FirstPolynomial, fillSeeds, fillTerms, termCount } from "./recurrence.js";

/** The recurrence takes up to this many rings at once. */
const RINGS_AT_ONCE = 32;
/** Of folded coefficients, which should stay in the first-level cache. */
const PANEL_BYTES = 24_000;
/** Groups of strands: a multiple of every tile's. */
const PANEL_UNIT = 6;

/** Degrees m to T + 1, padded to whole vectors. */
export function paddedDegrees(truncation: number, m: number, width: number): number {
  return roundUp(truncation + 2 - m, width);
}

/** Legendre transforms of a rank's wavenumbers, with polynomials computed on the fly in O(T²) memory. */
export class Legendre {
  private readonly kernels: typeof Kernels;
  private readonly latitudes: Kernels.Latitudes;
  private readonly recurrences: Kernels.Recurrence[];
  private readonly folded: Reals;
  private readonly panel: number;
  private current: Kernels.Recurrence;

  /** `wavenumbers` must rise. */
  constructor(
    private readonly arena: Arena,
    grid: Grid,
    wavenumbers: readonly number[],
  ) {
    const { truncation } = grid;
    const { width } = arena;
    // The last ring fills up its band. Beyond that the polynomials are zero.
    const rings = tabulate(
      roundUp(grid.rings.length, width / 2),
      (j) => grid.rings[Math.min(j, grid.rings.length - 1)],
    );
    const padded = roundUp(rings.length, RINGS_AT_ONCE);
    this.kernels = arena.kernels();
    this.latitudes = {
      rings: rings.length,
      muSquared: arena.storeDoubles(tabulate(padded, (j) => (rings[j]?.sinLat ?? 0) ** 2)),
      polynomials: arena.newReals(padded * termCount(truncation, 0)),
    };
    const groupSize = (paddedDegrees(truncation, 0, width) * width) / 2;
    this.panel =
      PANEL_UNIT * Math.max(1, 8 / width, Math.floor(PANEL_BYTES / (PANEL_UNIT * groupSize * arena.realBytes)));
    this.folded = arena.newReals(this.panel * groupSize);
    const first = new FirstPolynomial(grid.rings);
    this.recurrences = wavenumbers.map((m) => {
      const [count, length] = [termCount(truncation, m), paddedDegrees(truncation, m, width)];
      const [terms, own, higher] = [arena.newDoubles(2 * count), arena.newReals(length), arena.newReals(length)];
      const [starts, seeds] = [arena.newInts(padded / BLOCK), arena.newDoubles(2 * padded)];
      first.raiseTo(m);
      fillTerms(truncation, m, terms, own, higher);
      fillSeeds(rings, first, terms, starts, seeds);
      return { count, length, terms, own, higher, starts, seeds };
    });
    this.current = this.recurrences[0];
  }

  /** Slices up to whole groups of strands, which is what a transform reads and writes. */
  paddedSlices(slices: number): number {
    return roundUp(4 * slices, this.arena.width) / 4;
  }

  /** What the transforms need to know of a table of that many slices, and of its Fourier data by band. */
  strands(coefficients: Doubles, slices: number, slots: Views): Kernels.Strands {
    const groups = (4 * this.paddedSlices(slices)) / this.arena.width;
    return { coefficients, groups, slots, folded: this.folded, panel: this.panel };
  }

  /** Computes the polynomials of the rank's index-th wavenumber, for the transforms that follow. */
  select(index: number): void {
    this.current = this.recurrences[index];
    this.kernels.generatePolynomials(this.latitudes, this.current);
  }

  synthesise(strands: Kernels.Strands, offset: number): void {
    if (strands.groups > 0) this.kernels.synthesise(strands, offset, this.latitudes, this.current);
  }

  analyse(strands: Kernels.Strands, offset: number): void {
    this.kernels.analyse(strands, offset, this.latitudes, this.current);
  }
}
