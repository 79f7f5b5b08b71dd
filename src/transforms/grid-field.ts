import type { Row } from "../kernels/language.js";
import { LatitudeTable } from "./latitude-table.js";
import type { Sphere } from "./sphere.js";

/** A surface field that lives on the grid. As a whole it is [latitude][longitude], on rank 0. */
export class GridField {
  /** By band. */
  readonly rows: readonly Row[];

  constructor(private readonly sphere: Sphere) {
    this.rows = sphere.newRows(sphere.bands.length);
  }

  /** All ranks must gather together. */
  gather(): Float64Array {
    const { arena, grid, communicator } = this.sphere;
    const whole = new Float64Array(communicator.rank === 0 ? grid.nlat * grid.nlon : 0);
    arena.temporarily(() => {
      const table = new LatitudeTable(this.sphere, grid.nlon);
      this.visit((row, i, latitude, longitude) => table.set(latitude, longitude, row[i]));
      table.gather();
      for (let i = 0; i < whole.length; i++) whole[i] = table.get(Math.floor(i / grid.nlon), i % grid.nlon);
    });
    return whole;
  }

  /** All ranks must scatter together, and rank 0 gives the values. */
  scatter(whole: ArrayLike<number> = []): void {
    const { arena, grid } = this.sphere;
    arena.temporarily(() => {
      const table = new LatitudeTable(this.sphere, grid.nlon);
      for (let i = 0; i < whole.length; i++) table.set(Math.floor(i / grid.nlon), i % grid.nlon, whole[i]);
      table.scatter();
      this.visit((row, i, latitude, longitude) => {
        row[i] = table.get(latitude, longitude);
      });
    });
  }

  /** From a whole field that this rank has itself. */
  take(whole: ArrayLike<number>): void {
    this.visit((row, i, latitude, longitude) => {
      row[i] = whole[latitude * this.sphere.grid.nlon + longitude];
    });
  }

  private visit(atPoint: (row: Row, i: number, latitude: number, longitude: number) => void): void {
    for (const band of this.sphere.bands) {
      const row = this.rows[band.index];
      for (let i = 0; i < row.length; i++) atPoint(row, i, band.latitudeAt(i).index, band.longitudeAt(i));
    }
  }
}
