import { tabulate } from "../../../base/arrays.js";
import { DOUBLE } from "../../../kernels/arena.js";
import type { Doubles, PerLatitude, Row } from "../../../kernels/language.js";
import type { StepTimes } from "../../../timestep/leapfrog.js";
import type { Band } from "../../../transforms/band.js";
import type { Term } from "../../fluid/equation-set.js";
import type { Fluid } from "../../fluid/fluid.js";
import type { Destination, LawValues, LinearLaw } from "./law.js";
import type * as Kernels from "./law.kernel.js";

/** Applies a law from its values at each point or latitude, which are kept if they cannot change. */
export class PointwiseForcing implements Term {
  readonly bytesPerPoint: number;
  private readonly kernels: typeof Kernels;
  private readonly isKept: boolean;
  private readonly isZonal: boolean;
  private readonly values: Record<"source" | "rate", Doubles>[];

  constructor(
    private readonly fluid: Fluid,
    law: LinearLaw,
    private readonly destination: Destination,
    private readonly coefficients: LawValues,
  ) {
    const { sphere, levels } = fluid.core;
    const moving = fluid.equations.surface !== undefined;
    this.kernels = sphere.arena.kernels();
    this.isKept = !!law.steady && !moving;
    this.isZonal = !!law.zonal && !moving;
    this.bytesPerPoint = this.isKept && !this.isZonal ? 2 * levels.count * DOUBLE : 0;
    const newValues = (): Doubles => (this.isZonal ? sphere.newPerLatitude() : sphere.newRows(1)[0]);
    this.values = tabulate(this.isKept ? sphere.bands.length * levels.count : 1, () => ({
      source: newValues(),
      rate: newValues(),
    }));
    if (this.isKept) for (const band of sphere.bands) for (let k = 0; k < levels.count; k++) this.evaluate(band, k, 0);
  }

  multiply(band: Band, k: number, { time }: StepTimes): void {
    const { product, old = product } = this.destination;
    if (!this.isKept) this.evaluate(band, k, time);
    const { source, rate } = this.valuesOf(band, k);
    if (this.isZonal)
      this.kernels.addZonalLinear(product.rows[k], old.rows[k], source as PerLatitude, rate as PerLatitude);
    else this.kernels.addLinear(product.rows[k], old.rows[k], source as Row, rate as Row);
  }

  private valuesOf(band: Band, k: number): Record<"source" | "rate", Doubles> {
    return this.values[this.isKept ? band.index * this.fluid.core.levels.count + k : 0];
  }

  private evaluate(band: Band, k: number, time: number): void {
    const { coefficients } = this;
    const { source, rate } = this.valuesOf(band, k);
    const ps = this.fluid.equations.surface?.pressureRow;
    for (let i = 0; i < source.length; i++) {
      coefficients.evaluate(band, i, k, time, ps?.[i]);
      source[i] = coefficients.source;
      rate[i] = coefficients.rate;
    }
  }
}
