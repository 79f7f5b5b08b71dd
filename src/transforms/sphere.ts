import { tabulate } from "../base/arrays.js";
import type { Communicator } from "../decomp/communicator.js";
import { type Range, ringsOf, wavenumbersOf } from "../decomp/ownership.js";
import type { Grid } from "../grid/grid.js";
import type { Arena } from "../kernels/arena.js";
import type { PerLatitude, Reals, Row } from "../kernels/language.js";
import { Legendre, paddedDegrees } from "../legendre/legendre.js";
import { epsilon } from "../legendre/recurrence.js";
import { Band } from "./band.js";
import { planFft } from "./fft.js";
import type { FftPlan } from "./fft.kernel.js";
import { Operators } from "./operators.js";
import { type SpectralField, SpectralTable, type Wavenumber } from "./spectral-field.js";

/** One rank's part of the sphere: its bands and wavenumbers, and the tables that every transform shares. */
export class Sphere {
  readonly arena: Arena;
  readonly bands: readonly Band[];
  readonly wavenumbers: readonly Wavenumber[];
  /** Points in a row. */
  readonly rowLength: number;
  readonly legendre: Legendre;
  readonly fftPlan: FftPlan;
  readonly operators: Operators;
  private readonly storedDegrees: number;

  constructor(
    readonly communicator: Communicator,
    readonly grid: Grid,
    readonly radius: number,
  ) {
    const { arena, rank, size } = communicator;
    const { truncation } = grid;
    const owned = wavenumbersOf(grid.highestWavenumber, rank, size);
    let offset = 0;
    this.arena = arena;
    this.wavenumbers = owned.map((m, index) => {
      const length = paddedDegrees(truncation, m, arena.width);
      const epsilons = arena.storeDoubles(tabulate(length + 1, (j) => epsilon(m, m + j)));
      offset += length;
      return { m, index, degrees: truncation + 1 - m, length, offset: offset - length, epsilon: epsilons };
    });
    this.storedDegrees = offset;
    const { first, count } = this.ringsOf(rank);
    const rings = grid.rings.slice(first, first + count);
    this.bands = tabulate(Math.ceil((2 * count) / arena.width), (index) => new Band(arena, grid, rings, index));
    this.rowLength = grid.nlon * arena.width;
    this.legendre = new Legendre(arena, grid, owned);
    this.fftPlan = planFft(arena, grid, arena.oddLines(this.rowLength));
    this.operators = new Operators(arena, truncation, radius);
  }

  ringsOf(owner: number): Range {
    return ringsOf(this.grid.rings.length, this.arena.width, owner, this.communicator.size);
  }

  allocate(table: SpectralTable): void {
    if (table.stored) table.allocate(this.arena, this.storedDegrees);
    else
      table.allocate(
        this.arena,
        paddedDegrees(this.grid.truncation, 0, this.arena.width),
        this.legendre.paddedSlices(table.slices),
      );
  }

  /** A field in a table of its own: of all wavenumbers, or of the one in hand. */
  newField(count: number, stored = true): SpectralField {
    const field = new SpectralTable(stored).add(count);
    this.allocate(field.table);
    return field;
  }

  /** They follow each other as the FFT expects. */
  newRows(count: number): Row[] {
    const { rowStride } = this.fftPlan;
    const start = this.arena.allocate(count * rowStride * this.arena.realBytes);
    return tabulate(count, (k) => this.arena.reals<Row>(start + k * rowStride * this.arena.realBytes, this.rowLength));
  }

  /** Rows that were made together, as one view. */
  stackOf(rows: readonly Row[]): Reals {
    return this.arena.reals(rows[0]?.byteOffset ?? 0, rows.length * this.fftPlan.rowStride);
  }

  /** So many numbers for each latitude of a band. */
  newPerLatitude(count = 1): PerLatitude {
    return this.arena.newReals(count * this.arena.width);
  }
}
