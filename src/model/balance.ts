// Nonlinear balance (Charney 1955): the mass field with which a non-divergent wind stays non-divergent.
// In the model's own terms that is N + L G X = 0, so the balance is exact for its discrete equations.

import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { tabulate } from "../base/arrays.js";
import { badInput } from "../base/errors.js";
import { short } from "../base/format.js";
import { hypot } from "../base/math.js";
import { globalMaximum } from "../decomp/collectives.js";
import type { MassField } from "../fluid/equation-set.js";
import type { Fluid } from "../fluid/fluid.js";
import { GridView } from "../fluid/view.js";

/** On hybrid levels N depends on X, weakly. */
const ITERATIONS = 12;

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
  const view = new GridView(fluid);
  const rows = view.field(positive);
  let deficit = 0;
  view.allocate();
  view.sweep(0, () => {
    for (const row of rows()) for (const value of row) deficit = Math.max(deficit, -value);
  });
  deficit = globalMaximum(view.sphere.communicator, deficit);
  if (deficit === 0) return;
  badInput(
    `the ${noun} that balances this wind is negative in places. Weaken the wind, or raise the mean by more than ${short(deficit, 3)} ${units} (case.${noun}).`,
  );
}

/** Removes the divergence and replaces the mass field, keeping each level's global mean. */
export function balance(fluid: Fluid): void {
  const { sphere } = fluid.core;
  const { flow, mass, surface } = fluid.equations;
  const { arena, operators } = sphere;
  if (!mass) return;
  arena.temporarily(() => {
    const rows = smoothestInverse(mass.geopotentialMatrix).map((row) => arena.storeDoubles(row));
    const beyondMean = operators.byDegree((n) => Math.min(n, 1));
    const slice = sphere.newField(1);
    for (const wave of sphere.wavenumbers) operators.clear(wave, flow.divergence.now);
    fluid.refresh();
    for (let iteration = 0; iteration < (surface ? ITERATIONS : 1); iteration++) {
      fluid.inspectTendencies(0, (wave) => {
        operators.add(wave, mass.coupled.now, mass.coupled.now, -1, beyondMean);
        rows.forEach((row, j) => {
          operators.sumLevels(wave, slice, flow.divergence.next, row);
          operators.add(wave, mass.coupled.now.level(j), slice, -1, operators.inverseNegativeLaplacian);
        });
      });
    }
    refuseNegativeMass(fluid, mass.field);
  });
}
