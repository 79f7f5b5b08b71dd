import { tabulate } from "../../../base/arrays.js";
import { DOUBLE } from "../../../kernels/arena.js";
import type { PerLatitude, Reals, Row } from "../../../kernels/language.js";
import type { Band } from "../../../transforms/band.js";
import type { Term } from "../../fluid/equation-set.js";
import type { Fluid } from "../../fluid/fluid.js";
import { type Destination, LawValues, type LinearLaw } from "./law.js";
import type * as Kernels from "./law.kernel.js";

/** Relative to the surface pressure. A law is a user's function, so its slope can only be a centred difference. */
const PRESSURE_STEP = 1e-5;

/** A law's values on one level of a band. */
interface LawTable {
  readonly source: Reals;
  readonly rate: Reals;
  /** Under a moving surface: their slopes in p_s, and that p_s. */
  readonly slopes: readonly Row[];
  isKnown: boolean;
  hasSlopes: boolean;
}

/** Applies a law from its values at each point or latitude, which are kept if they cannot change. */
export function pointwiseForcing({ core, equations }: Fluid, law: LinearLaw, destination: Destination): Term {
  const { sphere, levels } = core;
  const { product, old = product } = destination;
  const [kernels, values] = [sphere.arena.kernels<typeof Kernels>(), new LawValues(core, law, destination)];
  const ps = equations.surface?.pressureRow;
  const [isKept, isZonal] = [law.steady && (!ps || core.holdsState), law.zonal && !ps];
  const newValues = (): Reals => (isZonal ? sphere.newPerLatitude() : sphere.newRows(1)[0]);
  const tables = tabulate(
    isKept ? sphere.bands.length * levels.count : 1,
    (): LawTable => ({
      source: newValues(),
      rate: newValues(),
      slopes: sphere.newRows(ps ? 3 : 0),
      isKnown: false,
      hasSlopes: false,
    }),
  );
  const tableOf = (band: Band, k: number, time: number): LawTable => {
    const table = tables[isKept ? band.index * levels.count + k : 0];
    const { source, rate } = table;
    for (let i = 0; !table.isKnown && i < source.length; i++) {
      values.evaluate(band, i, k, time, ps?.[i]);
      source[i] = values.source;
      rate[i] = values.rate;
    }
    table.isKnown = !!isKept;
    return table;
  };
  const findSlopes = (table: LawTable, band: Band, k: number, time: number, pressures: Row): void => {
    const [ofSource, ofRate, samePs] = table.slopes;
    for (let i = 0; i < pressures.length; i++) {
      const change = PRESSURE_STEP * pressures[i];
      values.evaluate(band, i, k, time, pressures[i] - change);
      const { source, rate } = values;
      values.evaluate(band, i, k, time, pressures[i] + change);
      ofSource[i] = (values.source - source) / (2 * change);
      ofRate[i] = (values.rate - rate) / (2 * change);
      samePs[i] = pressures[i];
    }
    table.hasSlopes = !!isKept;
  };
  if (isKept && !ps) for (const band of sphere.bands) for (let k = 0; k < levels.count; k++) tableOf(band, k, 0);
  return {
    bytesPerPoint: isKept && !isZonal ? (ps ? 5 : 2) * levels.count * DOUBLE : 0,
    multiply(band, k, { time }) {
      const table = tableOf(band, k, isKept ? 0 : time);
      const { source, rate, slopes } = table;
      if (isZonal) kernels.addZonalLinear(product.rows[k], old.rows[k], source as PerLatitude, rate as PerLatitude);
      else kernels.addLinear(product.rows[k], old.rows[k], source as Row, rate as Row);
      if (!ps || !core.tape?.mode) return;
      if (!table.hasSlopes) findSlopes(table, band, k, time, ps);
      kernels.addSlopes(product.rows[k], old.rows[k], slopes[0], slopes[1], ps, slopes[2]);
    },
  };
}
