// Nonlinear balance (Charney 1955): the mass field with which a non-divergent wind stays non-divergent.
// In the model's own terms that is N + L G X = 0, so the balance is exact for its discrete equations.

import { tabulate } from "../base/arrays.js";
import { badInput } from "../base/errors.js";
import { short } from "../base/format.js";
import { hypot } from "../base/math.js";
import { globalMaximum } from "../decomp/collectives.js";
import { createView } from "../diagnostics/fields/catalog.js";
import { matrixLibrary } from "../equations/columns/gravity-waves.js";
import type { Fluid } from "../fluid/fluid.js";

/** On hybrid levels N depends on X, weakly. */
const ITERATIONS = 12;

/** The matrix R with G R b = b that gives the smoothest profile: on levels, G cannot see a zigzag in the vertical. */
function smoothestInverse(g: readonly number[][]): number[][] {
  const { Matrix, SingularValueDecomposition } = matrixLibrary();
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

function refuseNegativeMass(fluid: Fluid, field: "h" | "temp"): void {
  const view = createView(fluid);
  const rows = view.field(field === "h" ? "density" : "temp");
  let deficit = 0;
  view.allocate();
  view.sweep(0, () => {
    for (const row of rows()) for (const value of row) deficit = Math.max(deficit, -value);
  });
  deficit = globalMaximum(view.sphere.communicator, deficit);
  if (deficit === 0) return;
  const [what, key] = field === "h" ? ["depth", "m (case.depth)"] : ["temperature", "K (case.temperature)"];
  badInput(
    `the ${what} that balances this wind is negative in places. Weaken the wind, or raise the mean by more than ${short(deficit, 3)} ${key}.`,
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
    const column = sphere.newField(1);
    for (const wave of sphere.wavenumbers) operators.clear(wave, flow.divergence.now);
    fluid.refresh();
    for (let iteration = 0; iteration < (surface ? ITERATIONS : 1); iteration++) {
      fluid.inspectTendencies(0, (wave) => {
        operators.add(wave, mass.coupled.now, mass.coupled.now, -1, beyondMean);
        rows.forEach((row, j) => {
          operators.sumLevels(wave, column, flow.divergence.next, row);
          operators.add(wave, mass.coupled.now.level(j), column, -1, operators.inverseNegativeLaplacian);
        });
      });
    }
    refuseNegativeMass(fluid, mass.field);
  });
}
