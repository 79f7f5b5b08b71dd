// From a field of potential vorticity to the state of a model of layers.

import { badInput } from "../../../base/errors.js";
import { GridField } from "../../../transforms/grid-field.js";
import { Pipeline } from "../../../transforms/pipeline.js";
import type { SpectralField } from "../../../transforms/spectral-field.js";
import { meanOf } from "../../fluid/area-mean.js";
import type * as Arithmetic from "../../fluid/arithmetic.kernel.js";
import type { Core } from "../../fluid/core.js";
import type { Field } from "../../fluid/experiment.js";
import { addCoriolis } from "../../fluid/flow.js";
import { analyseField } from "../../fluid/sampler.js";
import { Gmres, type LinearMap } from "./gmres.js";
import { NonlinearBalance } from "./nonlinear-balance.js";

const NEWTON_STEPS = 40;
/** Of the residual, relative to the first one. */
const TOLERANCE = 1e-11;

/** Sets `out` to a potential vorticity less f. */
export function analyseAnomaly(core: Core, out: SpectralField, pv: Field): void {
  analyseField(core, "pv", out, pv, "levels");
  for (const wave of core.sphere.wavenumbers) addCoriolis(core, wave, out, -1);
}

/** Returns the function that adds `scale` × pv × x to `out`. */
function multiplierBy(core: Core, pv: Field): (out: SpectralField, x: SpectralField, scale: number) => void {
  const { sphere } = core;
  const [{ rows }, pipeline] = [new GridField(sphere), new Pipeline(sphere, 1)];
  const kernels = sphere.arena.kernels<typeof Arithmetic>();
  analyseField(core, "pv", sphere.newField(1), (point, band, i) => (rows[band.index][i] = pv(point)), "levels");
  const [factor, product] = [pipeline.toGrid(), pipeline.fromGrid()];
  pipeline.allocate();
  return (out, x, scale) => {
    pipeline.synthesise((wave) => sphere.operators.copy(wave, factor, x));
    pipeline.gridPass({
      multiply({ index }) {
        kernels.fillRow(product.rows[0], 0);
        kernels.addProduct(product.rows[0], factor.rows[0], rows[index]);
      },
    });
    pipeline.analyse((wave) => sphere.operators.add(wave, out, product, scale));
  };
}

/**
 * Solves ζ + f = (pv + c) × depth for one layer in nonlinear balance, by Newton's method. The height keeps its mean,
 * and the constant c, which is returned, makes the global mean of ζ zero.
 */
export function invertLayer(
  core: Core,
  gravity: number,
  vorticity: SpectralField,
  height: SpectralField,
  pv: Field,
): number {
  const { sphere, ground, planet } = core;
  const { operators, wavenumbers } = sphere;
  const balance = new NonlinearBalance(core, gravity);
  const solver = new Gmres(sphere);
  const addTimesPv = multiplierBy(core, pv);
  const [depth, change, residual, work] = [0, 1, 2, 3].map(() => sphere.newField(1));
  const meanDepth = (meanOf(sphere, height) - meanOf(sphere, ground)) / planet.gravity;
  const stretching = (2 * planet.rotation ** 2) / (gravity * meanDepth);
  const smoothing = operators.byDegree((n) =>
    n > 0 ? 1 / (1 + stretching * operators.inverseNegativeLaplacian[n]) : 0,
  );
  let offset = 0;
  const add = (out: SpectralField, x: SpectralField, scale: number, factors = operators.identity): void => {
    for (const wave of wavenumbers) operators.add(wave, out, x, scale, factors);
  };
  const set: typeof add = (out, ...rest) => {
    out.table.values.fill(0);
    add(out, ...rest);
  };
  /** Adds the multiple of the depth that makes the global mean of `work` zero, and returns its factor. */
  const cancelMean = (): number => {
    const factor = -meanOf(sphere, work) / meanDepth;
    add(work, depth, factor / planet.gravity);
    return factor;
  };
  const findResidual = (): number => {
    balance.setHeight(height, vorticity);
    set(depth, height, 1);
    add(depth, ground, -1);
    set(work, vorticity, -1);
    for (const wave of wavenumbers) addCoriolis(core, wave, work, -1);
    addTimesPv(work, depth, 1 / planet.gravity);
    offset = cancelMean();
    set(residual, work, 1, smoothing);
    return solver.norm(residual);
  };
  const jacobian: LinearMap = (out, x) => {
    change.table.values.fill(0);
    balance.addChange(change, x, 1 / planet.gravity);
    set(work, x, -1);
    addTimesPv(work, change, 1);
    add(work, change, offset);
    cancelMean();
    set(out, work, -1, smoothing);
  };

  for (const wave of wavenumbers) operators.clear(wave, vorticity);
  let size = findResidual();
  const enough = TOLERANCE * Math.max(size, Math.abs(planet.rotation));
  for (let step = 0; step < NEWTON_STEPS && size > enough; step++) {
    balance.linearise(vorticity);
    solver.addSolution(vorticity, jacobian, residual, 1e-3 * size);
    size = findResidual();
  }
  if (size <= enough) return offset;
  return badInput(
    "no balanced state was found for initial.pv. It is (ζ + f) over the depth, in 1/(m s), and should have the sign of f. " +
      "Check its size against case.depth, or weaken its anomalies.",
  );
}
