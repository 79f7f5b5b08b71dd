import { GlobalMaximum } from "../../../decomp/collectives.js";
import type { PerLatitude } from "../../../kernels/language.js";
import type { Channel } from "../../../transforms/channel.js";
import type { Core } from "../../fluid/equation-set.js";
import type * as Kernels from "./hybrid.kernel.js";

/**
 * Holds the dry mass through the unit of ln p_s: the surface pressure is that unit times its exponential.
 * Changing the unit shifts both time levels alike, and needs no new transform.
 */
export class MassFixer {
  /** The mean of exp(ln p_s) at each latitude. Other ranks' latitudes are 0 here, so a maximum gathers them all. */
  private readonly means: GlobalMaximum;
  private readonly onBand: PerLatitude;
  private readonly kernels: typeof Kernels;

  constructor(
    private readonly core: Core,
    private readonly logPressure: Channel,
    private readonly isOn: boolean,
  ) {
    const { sphere } = core;
    this.means = new GlobalMaximum(sphere.communicator, sphere.grid.nlat);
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
    const { values } = this.means;
    values.fill(0);
    for (const band of sphere.bands) {
      this.kernels.meanExponential(this.onBand, pipeline.load(band, this.logPressure, 0));
      for (const [lane, { index }] of band.latitudes.entries()) values[index] = this.onBand[lane];
    }
    this.means.agree();
    return sphere.grid.areas.reduce((mean, area, index) => mean + area * values[index], 0);
  }
}
