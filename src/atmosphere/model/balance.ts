// Nonlinear balance (Charney 1955): the mass field with which a non-divergent wind stays non-divergent.
// In the model's own terms that is N + L G X = 0, so the balance is exact for its discrete equations.
// Where sloping levels keep the iteration for that from converging, the wind is balanced on pressure surfaces instead.

import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { tabulate } from "../../base/arrays.js";
import { badInput } from "../../base/errors.js";
import { short } from "../../base/format.js";
import { hypot } from "../../base/math.js";
import { globalMaximum } from "../../decomp/collectives.js";
import type { Doubles } from "../../kernels/language.js";
import type { InitialState } from "../fluid/experiment.js";
import type { Fluid } from "../fluid/fluid.js";
import type { MassField, PressureForce } from "../fluid/prognostics.js";
import { visitField } from "../fluid/view.js";
import { setOnGround } from "./balance-on-ground.js";
import { analyseFields } from "./initial-state.js";

/** Under a moving surface N depends on X. The iteration must shrink its steps each time, and end with one this small. */
const ITERATIONS = 12;
const CONVERGED = 1e-3;

/** The matrix R with G R b = b that gives the smoothest profile: on levels, G cannot see a zigzag in the vertical. */
function smoothestInverse(g: readonly number[][]): number[][] {
  const [levels, columns] = [g.length, g[0].length];
  // Columns of equal size, since ln p_s and temperature have different units; and square, for the decomposition.
  const scales = tabulate(columns, (j) => 1 / hypot(...g.map((row) => row[j])));
  const square = new Matrix(tabulate(columns, (k) => scales.map((scale, j) => scale * (g[k]?.[j] ?? 0))));
  const { leftSingularVectors: u, diagonal, rightSingularVectors: v } = new SingularValueDecomposition(square);
  const visible = diagonal.map((value) => value > 1e-10 * diagonal[0]);
  const scaledV = Matrix.diag(scales).mmul(v);
  const inverse = scaledV
    .mmul(Matrix.diag(diagonal.map((value, i) => (visible[i] ? 1 / value : 0))))
    .mmul(u.transpose());
  if (!visible[columns - 1]) {
    const zigzag = scaledV.getColumnVector(columns - 1);
    // Second differences, which count less toward the top, where equal layers resolve a profile poorly.
    const stencil = levels > 2 ? [1, -2, 1] : [1, -1];
    const difference = new Matrix(
      tabulate(levels + 1 - stencil.length, (k) => tabulate(columns, (j) => (k + 1) ** 2 * (stencil[j - k] ?? 0))),
    );
    const roughness = difference.mmul(zigzag);
    inverse.sub(zigzag.mmul(roughness.transpose().mmul(difference).mmul(inverse)).div(roughness.dot(roughness)));
  }
  return inverse.subMatrix(0, columns - 1, 0, levels - 1).to2DArray();
}

function refuseNegativeMass(fluid: Fluid, { noun, units, positive }: MassField): void {
  let deficit = 0;
  visitField(fluid, positive, (rows) => {
    for (const row of rows) for (const value of row) deficit = Math.max(deficit, -value);
  });
  deficit = globalMaximum(fluid.core.sphere.communicator, deficit);
  if (deficit === 0) return;
  badInput(
    `the ${noun} that balances this wind is negative in places. Weaken the wind, or raise the mean by more than ${short(deficit, 3)} ${units} (case.${noun}).`,
  );
}

function removeDivergence(fluid: Fluid): void {
  const { wavenumbers, operators } = fluid.core.sphere;
  for (const wave of wavenumbers) operators.clear(wave, fluid.equations.flow.divergence.now);
  fluid.refresh();
}

/** Solves for X with N as it is, keeping each level's global mean. Returns the greatest change of a coefficient. */
function solveOnce(fluid: Fluid, { coupled }: PressureForce, inverse: readonly Doubles[]): number {
  const { sphere } = fluid.core;
  const { operators } = sphere;
  const beyondMean = operators.byDegree((n) => Math.min(n, 1));
  const [pressureForce, change] = [sphere.newField(1, false), sphere.newField(1, false)];
  let greatest = 0;
  fluid.inspectTendencies(0, (wave) => {
    inverse.forEach((row, j) => {
      operators.sumLevels(wave, pressureForce, fluid.equations.flow.divergence.next, row);
      operators.clear(wave, change);
      operators.add(wave, change, coupled.now.level(j), -1, beyondMean);
      operators.add(wave, change, pressureForce, -1, operators.inverseNegativeLaplacian);
      operators.add(wave, coupled.now.level(j), change, 1);
      for (let i = 0; i < 2 * wave.length; i++) greatest = Math.max(greatest, Math.abs(change.table.values[i]));
    });
  });
  return globalMaximum(sphere.communicator, greatest);
}

function converges(step: () => number): boolean {
  let last = Number.POSITIVE_INFINITY;
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    const change = step();
    if (!(change < last) && !(change < CONVERGED)) return false;
    last = change;
  }
  return last < CONVERGED;
}

/** Removes the divergence and replaces the mass field. `initial` is what the fluid holds, and `newFluid` makes a blank one. */
export function balance(fluid: Fluid, initial: InitialState, newFluid: () => Fluid): void {
  const { arena } = fluid.core.sphere;
  const { mass, surface } = fluid.equations;
  const force = mass?.pressureForce;
  if (!force) return;
  arena.temporarily(() => {
    const inverse = smoothestInverse(force.geopotentialMatrix).map((row) => arena.storeDoubles(row));
    removeDivergence(fluid);
    if (!surface) solveOnce(fluid, force, inverse);
    else if (!converges(() => solveOnce(fluid, force, inverse))) {
      const flat = newFluid();
      analyseFields(flat, { ...initial, orography: undefined, ps: () => flat.core.levels.surface });
      flat.allocate();
      removeDivergence(flat);
      solveOnce(flat, flat.equations.mass?.pressureForce ?? force, inverse);
      setOnGround(fluid, flat, initial);
      removeDivergence(fluid);
    }
    refuseNegativeMass(fluid, mass.field);
  });
}
