import type { Communicator } from "../decomp/communicator.js";
import { evenShare, wavenumbersOf } from "../decomp/ownership.js";
import type { Grid, Ring } from "../grid/grid.js";
import { Legendre } from "../legendre/legendre.js";
import { type Arena, oddLines, PAIR } from "../wasm/arena.js";
import { setUpFft } from "./fft.js";
import { Operators } from "./operators.js";
import { GUARD_ROWS, type SpectralField, SpectralTable, type Wavenumber } from "./spectral.js";

/** One rank's part of the sphere: its rings and wavenumbers, and the tables that every transform shares. */
export class Sphere {
  readonly arena: Arena;
  readonly rings: readonly Ring[];
  readonly wavenumbers: readonly Wavenumber[];
  /** A row is one level of a field on a ring: (north, south) at each longitude. Its bytes, bare and padded. */
  readonly rowBytes: number;
  readonly rowStride: number;
  readonly legendre: Legendre;
  readonly fftSetup: number;
  readonly operators: Operators;
  private readonly storedRows: number;

  constructor(
    readonly communicator: Communicator,
    readonly grid: Grid,
    readonly radius: number,
  ) {
    const { arena, rank, size } = communicator;
    const { first, count } = evenShare(grid.rings.length, rank, size);
    const owned = wavenumbersOf(grid.truncation, rank, size);
    let rows = GUARD_ROWS;
    this.wavenumbers = owned.map((m, index) => {
      const wave = { m, index, degrees: grid.truncation + 1 - m, row: rows };
      rows += wave.degrees + GUARD_ROWS;
      return wave;
    });
    this.storedRows = rows;
    this.arena = arena;
    this.rings = grid.rings.slice(first, first + count);
    this.rowBytes = grid.nlon * PAIR;
    this.rowStride = oddLines(this.rowBytes);
    this.legendre = new Legendre(arena, grid, owned);
    this.fftSetup = setUpFft(arena, grid);
    this.operators = new Operators(arena, grid.truncation, radius, this.wavenumbers);
  }

  allocate(table: SpectralTable): void {
    // A working table has the degrees −1 to T + 3.
    table.allocate(this.arena, table.stored ? this.storedRows : this.grid.truncation + 5);
  }

  /** A stored field in a table of its own. */
  newField(count: number): SpectralField {
    const field = new SpectralTable(true).add(count);
    this.allocate(field.table);
    return field;
  }

  /** The address of new rows, `rowStride` apart. */
  newRows(count: number): number {
    return this.arena.allocate(count * this.rowStride);
  }

  /** Rows as arrays, in which 2i is longitude i in the north and 2i + 1 the same in the south. */
  viewRows(address: number, count: number): Float64Array[] {
    return Array.from({ length: count }, (_, k) =>
      this.arena.doubles(address + k * this.rowStride, 2 * this.grid.nlon),
    );
  }
}
