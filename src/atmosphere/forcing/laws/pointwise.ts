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

/** Applies a law from its values at each point or latitude, which are kept if they cannot change. */
export function pointwiseForcing({ core, equations }: Fluid, law: LinearLaw, destination: Destination): Term {
  const { sphere, levels } = core;
  const { product, old = product } = destination;
  const [kernels, values] = [sphere.arena.kernels<typeof Kernels>(), new LawValues(core, law, destination)];
  const ps = equations.surface?.pressureRow;
  const [isKept, isZonal] = [law.steady && !ps, law.zonal && !ps];
  const newValues = (): Reals => (isZonal ? sphere.newPerLatitude() : sphere.newRows(1)[0]);
  const tables = tabulate(isKept ? sphere.bands.length * levels.count : 1, () => ({
    source: newValues(),
    rate: newValues(),
  }));
  const tableOf = (band: Band, k: number): (typeof tables)[0] => tables[isKept ? band.index * levels.count + k : 0];
  const evaluate = (band: Band, k: number, time: number): void => {
    const { source, rate } = tableOf(band, k);
    for (let i = 0; i < source.length; i++) {
      values.evaluate(band, i, k, time, ps?.[i]);
      source[i] = values.source;
      rate[i] = values.rate;
    }
  };
  const [sourceSlope, rateSlope, samePs] = sphere.newRows(ps ? 3 : 0);
  const addSlopes = (band: Band, k: number, time: number, pressures: Row): void => {
    for (let i = 0; i < pressures.length; i++) {
      const change = PRESSURE_STEP * pressures[i];
      values.evaluate(band, i, k, time, pressures[i] - change);
      const { source, rate } = values;
      values.evaluate(band, i, k, time, pressures[i] + change);
      sourceSlope[i] = (values.source - source) / (2 * change);
      rateSlope[i] = (values.rate - rate) / (2 * change);
      samePs[i] = pressures[i];
    }
    kernels.addSlopes(product.rows[k], old.rows[k], sourceSlope, rateSlope, pressures, samePs);
  };
  if (isKept) for (const band of sphere.bands) for (let k = 0; k < levels.count; k++) evaluate(band, k, 0);
  return {
    bytesPerPoint: isKept && !isZonal ? 2 * levels.count * DOUBLE : 0,
    multiply(band, k, { time }) {
      if (!isKept) evaluate(band, k, time);
      const { source, rate } = tableOf(band, k);
      if (isZonal) kernels.addZonalLinear(product.rows[k], old.rows[k], source as PerLatitude, rate as PerLatitude);
      else kernels.addLinear(product.rows[k], old.rows[k], source as Row, rate as Row);
      if (ps && core.tape?.mode) addSlopes(band, k, time, ps);
    },
  };
}
