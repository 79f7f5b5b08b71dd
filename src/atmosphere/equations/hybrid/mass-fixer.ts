import { GlobalSum } from "../../../decomp/collectives.js";
import type { PerLatitude } from "../../../kernels/language.js";
import type { Channel } from "../../../transforms/channel.js";
import type { Core } from "../../fluid/core.js";
import type * as Kernels from "./hybrid.kernel.js";

/**
 * Holds the dry mass through the unit of ln p_s: the surface pressure is that unit times its exponential.
 * Changing the unit shifts both time levels alike, and needs no new transform.
 */
export class MassFixer {
  private readonly total: GlobalSum;
  private readonly onBand: PerLatitude;
  private readonly kernels: typeof Kernels;

  constructor(
    private readonly core: Core,
    private readonly logPressure: Channel,
    private readonly isOn: boolean,
  ) {
    const { sphere } = core;
    this.total = new GlobalSum(sphere.communicator, sphere.grid.nlat);
    this.onBand = sphere.newPerLatitude();
    this.kernels = sphere.arena.kernels();
  }

  /** Pa */
  get unit(): number {
    return this.core.constants.pressure_unit?.[0] ?? this.core.levels.surface;
  }

  /** All ranks must fix together, once the state is on its way to the grid. The first call takes the mass to hold. */
  fix(): void {
    const { constants } = this.core;
    if (!this.isOn) {
      delete constants.mean_surface_pressure;
      return;
    }
    const mean = this.meanExponential();
    constants.mean_surface_pressure ??= [this.unit * mean];
    constants.pressure_unit ??= [0];
    constants.pressure_unit[0] = constants.mean_surface_pressure[0] / mean;
  }

  forget(): void {
    delete this.core.constants.mean_surface_pressure;
    delete this.core.constants.pressure_unit;
  }

  private meanExponential(): number {
    const { sphere, pipeline } = this.core;
    const { areas } = sphere.grid;
    for (const band of sphere.bands) {
      this.kernels.meanExponential(this.onBand, pipeline.load(band, this.logPressure, 0));
      for (const [lane, { index }] of band.latitudes.entries()) this.total.set(index, areas[index] * this.onBand[lane]);
    }
    return this.total.agree();
  }
}
