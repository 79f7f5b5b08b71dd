import { GlobalMaximum } from "../decomp/collectives.js";
import type { Channel } from "../transforms/pipeline.js";
import type { Core } from "./equation-set.js";
import type * as Kernels from "./hybrid.kernel.js";

/**
 * Holds the dry mass through the unit of ln p_s: the surface pressure is that unit times its exponential.
 * Changing the unit shifts both time levels alike, and needs no new transform.
 */
export class MassFixer {
  /** The mean of exp(ln p_s) on each ring. Other ranks' rings are 0 here, so a maximum gathers them all. */
  private readonly means: GlobalMaximum;
  private readonly row: Float64Array;
  private readonly kernels: typeof Kernels;

  constructor(
    private readonly core: Core,
    private readonly logPressure: Channel,
  ) {
    const { sphere } = core;
    this.means = new GlobalMaximum(sphere.communicator, sphere.grid.rings.length);
    this.row = sphere.viewRows(sphere.newRows(1), 1)[0];
    this.kernels = sphere.arena.kernels();
  }

  /** Pa */
  get unit(): number {
    return this.core.constants.pressure_unit?.[0] ?? this.core.levels.surface;
  }

  /** All ranks must fix together, once the state is on its way to the grid. The first call takes the mass to hold. */
  fix(): void {
    const { constants, massFixer } = this.core;
    if (!massFixer) {
      delete constants.mean_surface_pressure;
      return;
    }
    const mean = this.meanExponential();
    constants.mean_surface_pressure ??= [this.unit * mean];
    constants.pressure_unit ??= [0];
    constants.pressure_unit[0] = constants.mean_surface_pressure[0] / mean;
  }

  private meanExponential(): number {
    const { row, logPressure } = this;
    const { sphere, pipeline } = this.core;
    const { values } = this.means;
    values.fill(0);
    for (const ring of sphere.rings) {
      pipeline.loadRows(ring, logPressure);
      this.kernels.surfacePressure(row.byteOffset, logPressure.rows, sphere.rowBytes, 1);
      let total = 0;
      for (let i = 0; i < row.length; i++) total += row[i];
      values[ring.index] = total / row.length;
    }
    this.means.agree();
    let mean = 0;
    for (const { index, weight } of sphere.grid.rings) mean += weight * values[index];
    return mean;
  }
}
