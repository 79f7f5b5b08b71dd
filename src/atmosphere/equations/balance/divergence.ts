// Solves for the divergence with which the continuity equation and the balance give the same ∂h/∂t. A correction δ,
// with the wind v, adds −∇·(η v) to ∂ζ/∂t and −∇·(Φ v) to ∂(g h)/∂t, so the problem is linear.

import { GridField } from "../../../transforms/grid-field.js";
import type { VorticityAndDivergence } from "../../../transforms/operators.js";
import { Pipeline } from "../../../transforms/pipeline.js";
import type { SpectralField } from "../../../transforms/spectral-field.js";
import type * as Kernels from "../../fluid/advection.kernel.js";
import type { Core } from "../../fluid/core.js";
import { vectorRows } from "../../fluid/flow.js";
import { Gmres, type LinearMap } from "../layers/gmres.js";
import type { NonlinearBalance } from "../layers/nonlinear-balance.js";

/** Of the error, relative to the divergence. */
const TOLERANCE = 1e-8;

type Rates = Readonly<Record<"vorticity" | "height", SpectralField>>;

/** Corrects the divergence with which the rates were found, and overwrites them. Returns whether it converged. */
type Correction = (
  flow: VorticityAndDivergence,
  height: SpectralField,
  rates: Rates,
  meanGeopotential: number,
) => boolean;

/** `gravity` is the layer's. All ranks must create and use it together. */
export function divergenceSolver(
  { sphere, planet, ground }: Core,
  balance: NonlinearBalance,
  gravity: number,
): Correction {
  const { wavenumbers, operators } = sphere;
  const kernels = sphere.arena.kernels<typeof Kernels>();
  const pipeline = new Pipeline(sphere, 1);
  const [wind, etaFlux, depthFlux] = [pipeline.vectorToGrid(), pipeline.vectorFromGrid(), pipeline.vectorFromGrid()];
  pipeline.allocate();
  const windRows = { u: wind.east.around[0], v: wind.north.around[0] };
  const [depth, gmres] = [new GridField(sphere), new Gmres(sphere)];
  const further = { vorticity: sphere.newField(1), height: sphere.newField(1) };
  const [residual, none] = [sphere.newField(1), sphere.newField(1, false)];
  /** The inverse of the operator of a layer at rest, with the mean of f². */
  const preconditioner = operators.byDegree(() => 0);
  const turning = (2 * planet.rotation ** 2 * planet.gravity) / gravity;

  /** ∂(g h)/∂t from continuity less that from the balance, preconditioned. */
  const imbalance = (out: SpectralField, rates: Rates, sign: number): void => {
    balance.addChange(rates.height, rates.vorticity, -1);
    out.table.values.fill(0);
    for (const wave of wavenumbers) operators.add(wave, out, rates.height, sign, preconditioner);
  };
  const [etaRows, depthRows] = [vectorRows(etaFlux, 0), vectorRows(depthFlux, 0)];
  const apply: LinearMap = (out, divergence) => {
    const flow = { vorticity: none, divergence };
    pipeline.synthesise((wave) => operators.wind(wave, wind, flow));
    pipeline.gridPass({
      multiply(band) {
        kernels.advectiveFlux(etaRows, windRows, balance.absoluteVorticity(band), band);
        kernels.advectiveFlux(depthRows, windRows, depth.rows[band.index], band);
      },
    });
    pipeline.analyse((wave) => {
      operators.convergence(wave, further.vorticity, etaFlux);
      operators.convergence(wave, further.height, depthFlux);
    });
    imbalance(out, further, -1);
  };
  return (flow, height, rates, meanGeopotential) => {
    for (let n = 1; n <= sphere.grid.truncation; n++)
      preconditioner[n] = 1 / (meanGeopotential + turning * operators.inverseNegativeLaplacian[n]);
    // Φ goes to the grid in a channel of the wind.
    pipeline.synthesise((wave) => {
      operators.copy(wave, wind.east, height);
      operators.add(wave, wind.east, ground, -1);
    });
    for (const band of sphere.bands) pipeline.load(band, wind.east, 0, depth.rows[band.index]);
    balance.linearise(flow.vorticity);
    imbalance(residual, rates, 1);
    const enough = TOLERANCE * Math.max(gmres.norm(flow.divergence), gmres.norm(residual));
    return gmres.addSolution(flow.divergence, apply, residual, enough) <= enough;
  };
}
