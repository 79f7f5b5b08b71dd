import type { SpectralField } from "../../../transforms/spectral-field.js";
import type { Core } from "../../fluid/core.js";
import { FIELDS } from "../../fluid/field-catalog.js";
import type { GridView, Recipes, Rows } from "../../fluid/view.js";
import type { Columns } from "../columns/columns.js";
import { columnFields, thermalVariable } from "../columns/fields.js";
import type * as Kernels from "./primitive.kernel.js";

interface PressureColumns extends Columns {
  readonly exner: readonly number[];
  readonly geopotentialMatrix: number[][];
  readonly columnMean: SpectralField;
}

function omega(view: GridView): Rows {
  const { levels } = view.fluid.core;
  const divergence = view.field("div");
  const [top] = view.sphere.newRows(1);
  return view.levelled((out, k) => {
    if (k === 0) view.kernels.fillRow(top, 0);
    view.sphere.arena.kernels<typeof Kernels>().isobaricOmega(out, top, divergence()[k], levels.thickness(k));
  });
}

/**
 * θ gives the geopotential less its column mean. That mean is what keeps the column non-divergent, so it comes
 * from the tendencies; its global value puts the ground at zero on average.
 */
function geopotential(view: GridView, { columnMean, thermal, geopotentialMatrix, exner }: PressureColumns): Rows {
  const { levels, planet, sphere } = view.fluid.core;
  const { operators } = sphere;
  const lowest = levels.count - 1;
  const matrixRows = geopotentialMatrix.map((row) => sphere.arena.storeDoubles(row));
  const aboveGround = (planet.gasConstant / planet.kappa) * (1 - exner[lowest]);
  const toOffset = sphere.arena.storeDoubles(
    geopotentialMatrix[lowest].map((weight, j) => (j === lowest ? aboveGround : 0) - weight),
  );
  const offset = sphere.newField(1, false);
  view.needsTendencies = true;
  return view.synthesised("levels", (wave, out) => {
    for (let k = 0; k < levels.count; k++) operators.sumLevels(wave, out.level(k), thermal.now, matrixRows[k]);
    operators.add(wave, out, columnMean, -1, operators.inverseNegativeLaplacian);
    if (wave.m !== 0) return;
    operators.sumLevels(wave, offset, thermal.now, toOffset);
    operators.add(wave, out, offset, 1, operators.onlyMean);
  });
}

export function pressureLevelFields(equations: PressureColumns, { levels }: Core): Recipes {
  return {
    ...columnFields(equations, {
      theta: thermalVariable,
      thetaGradient: (view) => view.gradient(equations.thermal.now),
      temp: (view) => view.scaled(view.field("theta"), equations.exner),
      omega,
      geopotential,
    }),
    pressure: { ...FIELDS.pressure, build: (view) => view.uniform(levels.map((k) => levels.full(k))) },
  };
}
