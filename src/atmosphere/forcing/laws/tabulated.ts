import { tabulate } from "../../../base/arrays.js";
import type { Reals, Row } from "../../../kernels/language.js";
import type { StepTimes } from "../../../timestep/leapfrog.js";
import type { Band } from "../../../transforms/band.js";
import type { Core } from "../../fluid/core.js";
import type { Term } from "../../fluid/equation-set.js";
import type { Destination, LawValues } from "./law.js";
import type * as Kernels from "./law.kernel.js";

/** Under a moving surface a zonal law is tabulated at this many surface pressures, up to twice the usual. */
export const NODES = 256;

/** Applies a zonal law under a moving surface, from tables by surface pressure. */
export abstract class ByPressure implements Term {
  protected readonly kernels: typeof Kernels;
  protected readonly nodes: Kernels.Nodes;
  protected readonly pressures: readonly number[];

  constructor(
    protected readonly core: Core,
    protected readonly ps: Row,
    private readonly destination: Destination,
    protected readonly coefficients: LawValues,
  ) {
    const { sphere, levels } = core;
    const spacing = (2 * levels.surface) / NODES;
    this.kernels = sphere.arena.kernels();
    this.pressures = tabulate(NODES, (node) => levels.possibleSurface((node + 1) * spacing));
    this.nodes = {
      nodes: NODES,
      spacing,
      stride: sphere.arena.oddLines(2 * NODES),
      places: sphere.arena.newInts(sphere.rowLength),
      fractions: sphere.newRows(1)[0],
    };
  }

  protected abstract tableOf(band: Band, level: number, time: number): Reals;

  beginBand(_band: Band): void {
    this.kernels.locatePressures(this.nodes, this.ps);
  }

  multiply(band: Band, k: number, { time }: StepTimes): void {
    const { product, old = product } = this.destination;
    this.kernels.addTabulated(product.rows[k], old.rows[k], this.tableOf(band, k, time), this.nodes);
  }

  protected newTable(): Reals {
    return this.core.sphere.newPerLatitude(this.nodes.stride);
  }

  /** Enters the law's own values at one latitude of a band. */
  protected enter(table: Reals, band: Band, latitude: number, level: number, node: number, time: number): void {
    const { coefficients } = this;
    coefficients.evaluate(band, latitude, level, time, this.pressures[node]);
    table[latitude * this.nodes.stride + 2 * node] = coefficients.source;
    table[latitude * this.nodes.stride + 2 * node + 1] = coefficients.rate;
  }
}

/** A steady law's tables are filled once. */
export class TabulatedForcing extends ByPressure {
  /** By band and level. */
  private readonly tables: Reals[][] = this.core.sphere.bands.map((band) =>
    this.core.levels.map((k) => {
      const table = this.newTable();
      for (let latitude = 0; latitude < band.latitudes.length; latitude++)
        for (let node = 0; node < NODES; node++) this.enter(table, band, latitude, k, node, 0);
      return table;
    }),
  );

  protected tableOf(band: Band, level: number): Reals {
    return this.tables[band.index][level];
  }
}
