// The height that balances one layer's vorticity (Charney 1955): ∇²(g h) = ∇·(η ∇ψ) − ∇²|∇ψ|²/2. That is quadratic
// in the flow, so one bilinear form gives both the height and its rate of change.

import type { ByDegree, Row } from "../../../kernels/language.js";
import type { Band } from "../../../transforms/band.js";
import type { Channel } from "../../../transforms/channel.js";
import { GridField } from "../../../transforms/grid-field.js";
import type { Vector, VorticityAndDivergence } from "../../../transforms/operators.js";
import { Pipeline } from "../../../transforms/pipeline.js";
import type { SpectralField, Wavenumber } from "../../../transforms/spectral-field.js";
import type { Core } from "../../fluid/core.js";
import { addCoriolis, vectorRows } from "../../fluid/flow.js";
import type * as FlowKernels from "../../fluid/flow.kernel.js";
import type * as Kernels from "./nonlinear-balance.kernel.js";

/** All ranks must create and use it together. Heights are times the planet's gravity, as the state has them. */
export class NonlinearBalance {
  private readonly pipeline: Pipeline;
  private readonly wind: Vector<Channel>;
  private readonly vorticity: Channel;
  private readonly force: Vector<Channel>;
  private readonly energy: Channel;
  /** The flow about which changes are taken, by band. */
  private readonly base: readonly Kernels.Swirl[];
  private readonly none: SpectralField;
  private readonly rates: VorticityAndDivergence;
  private readonly beyondMean: ByDegree;
  private readonly kernels: typeof Kernels & typeof FlowKernels;

  constructor(
    private readonly core: Core,
    /** The layer's, m/s² */
    private readonly gravity: number,
  ) {
    const { sphere } = core;
    this.pipeline = new Pipeline(sphere, 1);
    [this.wind, this.vorticity] = [this.pipeline.vectorToGrid(), this.pipeline.toGrid()];
    [this.force, this.energy] = [this.pipeline.vectorFromGrid(), this.pipeline.fromGrid()];
    this.pipeline.allocate();
    const [east, north, vorticity] = [0, 1, 2].map(() => new GridField(sphere).rows);
    this.base = vorticity.map((row, band) => ({ wind: { east: east[band], north: north[band] }, vorticity: row }));
    this.none = sphere.newField(1, false);
    this.rates = { vorticity: sphere.newField(1, false), divergence: sphere.newField(1, false) };
    this.beyondMean = sphere.operators.byDegree((n) => Math.min(n, 1));
    this.kernels = sphere.arena.kernels();
  }

  /** Replaces all of `height` but its mean. */
  setHeight(height: SpectralField, vorticity: SpectralField): void {
    const { operators, wavenumbers } = this.core.sphere;
    for (const wave of wavenumbers) operators.add(wave, height, height, -1, this.beyondMean);
    // The terms in f are linear, so f is doubled where the bilinear form is halved.
    this.takeBase(vorticity, 2);
    this.addChange(height, vorticity, 0.5);
  }

  linearise(vorticity: SpectralField): void {
    this.takeBase(vorticity, 1);
  }

  /** Of the flow that was linearised. */
  absoluteVorticity({ index }: Band): Row {
    return this.base[index].vorticity;
  }

  /** Adds `scale` times the change of height that goes with a small change of vorticity. */
  addChange(height: SpectralField, change: SpectralField, scale: number): void {
    const { pipeline, kernels, force, energy, rates } = this;
    const { operators } = this.core.sphere;
    const onGrid = { wind: vectorRows(this.wind, 0), vorticity: this.vorticity.rows[0] };
    const forceRows = vectorRows(force, 0);
    pipeline.synthesise((wave) => this.send(wave, change));
    pipeline.gridPass({
      multiply: (band) => kernels.linearisedProducts(forceRows, energy.rows[0], this.base[band.index], onGrid, band),
    });
    const factor = (-scale * this.core.planet.gravity) / this.gravity;
    pipeline.analyse((wave) => {
      kernels.flowTendencies(rates, force, energy, operators.curlStencil, operators.negativeLaplacian, wave);
      operators.add(wave, height, rates.divergence, factor, operators.inverseNegativeLaplacian);
    });
  }

  private send(wave: Wavenumber, vorticity: SpectralField): void {
    const { windStencil } = this.core.sphere.operators;
    this.kernels.windAndVorticity(this.wind, this.vorticity, { vorticity, divergence: this.none }, windStencil, wave);
  }

  private takeBase(vorticity: SpectralField, rotations: number): void {
    const { pipeline, wind } = this;
    pipeline.synthesise((wave) => {
      this.send(wave, vorticity);
      addCoriolis(this.core, wave, this.vorticity, rotations);
    });
    for (const band of this.core.sphere.bands) {
      const base = this.base[band.index];
      pipeline.load(band, wind.east, 0, base.wind.east);
      pipeline.load(band, wind.north, 0, base.wind.north);
      pipeline.load(band, this.vorticity, 0, base.vorticity);
    }
  }
}
