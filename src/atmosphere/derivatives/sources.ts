import { tabulate } from "../../base/arrays.js";
import type { Tape } from "../../derivatives/tape.js";
import type { Row } from "../../kernels/language.js";
import type { StepTimes } from "../../timestep/leapfrog.js";
import type { Band } from "../../transforms/band.js";
import type * as Kernels from "../fluid/arithmetic.kernel.js";
import type { Core } from "../fluid/core.js";
import type { PureSource, Term } from "../fluid/equation-set.js";

/** Takes a source as the basic state has it, and adds it to the disturbance. The last of a fluid's terms. */
export function drivingTerm(
  { sphere, levels }: Core,
  term: Term,
  { product, isSteady }: PureSource,
  tapeOf: () => Tape,
): Term {
  const kernels = sphere.arena.kernels<typeof Kernels>();
  /** By band and level. */
  const kept = tabulate(isSteady ? sphere.bands.length : 0, () => sphere.newRows(levels.count));
  const known = new Set<Row>();
  const valuesOn = (band: Band, k: number, times: StepTimes): Row => {
    const [row, store] = [product.rows[k], kept[band.index]?.[k]];
    if (known.has(store)) return store;
    // A held state has no use for its own products.
    kernels.fillRow(row, 0);
    if (k === 0) term.beginBand?.(band, times);
    term.multiply?.(band, k, times);
    store?.set(row);
    if (store) known.add(store);
    return row;
  };
  return {
    multiply(band, k, times) {
      const tape = tapeOf();
      const shadow = tape.shadows.of(product.rows[k]);
      tape.unrecorded(() => kernels.addRows(shadow, shadow, valuesOn(band, k, times)));
    },
  };
}
