// The derivative of the mass fixer. It scales p_s to the mean M of the start, so with x for the disturbance of ln p_s
// and w = p_s/M, what goes to the grid is
//
//   x + δM/M − ⟨w x⟩,          where δM/M is ⟨w x⟩ at the start.

import { GlobalSum } from "../../decomp/collectives.js";
import type { ShadowBuffer } from "../../derivatives/shadow-buffer.js";
import type { TapeEntry } from "../../derivatives/tape.js";
import type { PerLatitude, Row } from "../../kernels/language.js";
import type { Band } from "../../transforms/band.js";
import type * as Kernels from "../fluid/arithmetic.kernel.js";
import type { Core } from "../fluid/core.js";
import type { MovingSurface } from "../fluid/prognostics.js";

export class FixedMass {
  /** δM/M, or the gradient for it. */
  change = 0;

  readonly atStart: TapeEntry = {
    tangent: () => {
      this.change += this.weightedMean();
    },
    adjoint: () => this.addWeights(this.change),
  };

  readonly afterStep: TapeEntry = {
    tangent: () => this.shadow.addConstant(this.slice, this.change - this.weightedMean()),
    adjoint: () => {
      const mean = this.shadow.meanOf(this.slice);
      this.change += mean;
      this.addWeights(-mean);
    },
  };

  private readonly slice: number;
  private readonly rows: Record<"weights" | "x" | "ones", Row>;
  private readonly onBand: PerLatitude;
  private readonly total: GlobalSum;
  private readonly kernels: typeof Kernels;

  constructor(
    private readonly core: Core,
    private readonly surface: MovingSurface,
    private readonly shadow: ShadowBuffer,
  ) {
    const { sphere, pipeline } = core;
    const [weights, x, ones] = sphere.newRows(3);
    this.slice = pipeline.sliceOf(surface.positive.channel, 0);
    this.rows = { weights, x, ones: ones.fill(1) };
    this.onBand = sphere.newPerLatitude();
    this.total = new GlobalSum(sphere.communicator, sphere.grid.nlat);
    this.kernels = sphere.arena.kernels();
  }

  private weightsOn(band: Band, factor: number): Row {
    const { core, surface, rows } = this;
    surface.toPressure(rows.weights, core.pipeline.load(band, surface.positive.channel, 0, rows.weights));
    this.kernels.scaleRow(rows.weights, rows.weights, factor / core.constants.mean_surface_pressure[0], 0);
    return rows.weights;
  }

  private weightedMean(): number {
    const { bands, grid } = this.core.sphere;
    const { rows, onBand, total } = this;
    for (const band of bands) {
      this.shadow.load(band, this.slice, rows.x);
      this.kernels.meanProduct(onBand, this.weightsOn(band, 1), rows.x, rows.ones);
      for (const [lane, { index }] of band.latitudes.entries()) total.set(index, grid.areas[index] * onBand[lane]);
    }
    return total.agree();
  }

  private addWeights(factor: number): void {
    for (const band of this.core.sphere.bands) this.shadow.addRow(band, this.slice, this.weightsOn(band, factor));
  }
}
