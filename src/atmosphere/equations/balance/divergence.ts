// Solves for the divergence with which the continuity equation and the balance give the same ∂h/∂t. A correction δ,
// with the wind v, adds −∇·(η v) to ∂ζ/∂t and −∇·(Φ v) to ∂(g h)/∂t, so the problem is linear.

import type { ByDegree } from "../../../kernels/language.js";
import type { Channel } from "../../../transforms/channel.js";
import { GridField } from "../../../transforms/grid-field.js";
import type { Vector, VorticityAndDivergence } from "../../../transforms/operators.js";
import { Pipeline } from "../../../transforms/pipeline.js";
import type { SpectralField } from "../../../transforms/spectral-field.js";
import type * as Kernels from "../../fluid/advection.kernel.js";
import type { Core } from "../../fluid/core.js";
import { vectorRows } from "../../fluid/flow.js";
import { Gmres, type LinearMap } from "../layers/gmres.js";
import type { NonlinearBalance } from "../layers/nonlinear-balance.js";

/** Of the error, relative to the divergence. */
const TOLERANCE = 1e-8;

export type Rates = Readonly<Record<"vorticity" | "height", SpectralField>>;

/** All ranks must create and use it together. */
export class DivergenceSolver {
  private readonly pipeline: Pipeline;
  private readonly wind: Vector<Channel>;
  private readonly fluxes: Record<keyof Rates, Vector<Channel>>;
  /** Φ */
  private readonly depth: GridField;
  private readonly gmres: Gmres;
  private readonly further: Rates;
  private readonly residual: SpectralField;
  private readonly none: SpectralField;
  /** One over the operator of a layer at rest, with the mean of f². */
  private readonly preconditioner: ByDegree;

  constructor(
    private readonly core: Core,
    private readonly balance: NonlinearBalance,
    /** The layer's, m/s² */
    private readonly gravity: number,
  ) {
    const { sphere } = core;
    this.pipeline = new Pipeline(sphere, 1);
    this.wind = this.pipeline.vectorToGrid();
    this.fluxes = { vorticity: this.pipeline.vectorFromGrid(), height: this.pipeline.vectorFromGrid() };
    this.pipeline.allocate();
    this.depth = new GridField(sphere);
    this.gmres = new Gmres(sphere);
    this.further = { vorticity: sphere.newField(1), height: sphere.newField(1) };
    [this.residual, this.none] = [sphere.newField(1), sphere.newField(1, false)];
    this.preconditioner = sphere.operators.byDegree(() => 0);
  }

  /** Corrects the divergence with which the rates were found, and overwrites them. Returns whether it converged. */
  correct(flow: VorticityAndDivergence, height: SpectralField, rates: Rates, meanGeopotential: number): boolean {
    const { gmres, residual, core } = this;
    const turning = (2 * core.planet.rotation ** 2 * core.planet.gravity) / this.gravity;
    for (let n = 1; n <= core.sphere.grid.truncation; n++)
      this.preconditioner[n] = 1 / (meanGeopotential + turning * core.sphere.operators.inverseNegativeLaplacian[n]);
    this.takeDepth(height);
    this.balance.linearise(flow.vorticity);
    this.imbalance(residual, rates, 1);
    const enough = TOLERANCE * Math.max(gmres.norm(flow.divergence), gmres.norm(residual));
    return gmres.addSolution(flow.divergence, this.apply, residual, enough) <= enough;
  }

  /** ∂(g h)/∂t from continuity less that from the balance, preconditioned. */
  private imbalance(out: SpectralField, rates: Rates, sign: number): void {
    const { wavenumbers, operators } = this.core.sphere;
    this.balance.addChange(rates.height, rates.vorticity, -1);
    out.table.values.fill(0);
    for (const wave of wavenumbers) operators.add(wave, out, rates.height, sign, this.preconditioner);
  }

  private readonly apply: LinearMap = (out, divergence) => {
    const { pipeline, fluxes, further, balance, depth } = this;
    const { operators, arena } = this.core.sphere;
    const kernels = arena.kernels<typeof Kernels>();
    const wind = { u: this.wind.east.around[0], v: this.wind.north.around[0] };
    const [ofVorticity, ofHeight] = [vectorRows(fluxes.vorticity, 0), vectorRows(fluxes.height, 0)];
    const flow = { vorticity: this.none, divergence };
    pipeline.synthesise((wave) => operators.wind(wave, this.wind, flow));
    pipeline.gridPass({
      multiply(band) {
        kernels.advectiveFlux(ofVorticity, wind, balance.absoluteVorticity(band), band);
        kernels.advectiveFlux(ofHeight, wind, depth.rows[band.index], band);
      },
    });
    pipeline.analyse((wave) => {
      operators.convergence(wave, further.vorticity, fluxes.vorticity);
      operators.convergence(wave, further.height, fluxes.height);
    });
    this.imbalance(out, further, -1);
  };

  private takeDepth(height: SpectralField): void {
    const { sphere, ground } = this.core;
    const carrier = this.wind.east;
    this.pipeline.synthesise((wave) => {
      sphere.operators.copy(wave, carrier, height);
      sphere.operators.add(wave, carrier, ground, -1);
    });
    for (const band of sphere.bands) this.pipeline.load(band, carrier, 0, this.depth.rows[band.index]);
  }
}
