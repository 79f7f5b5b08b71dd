import { WholeField } from "../../transforms/whole-field.js";
import type { Fluid } from "../fluid/fluid.js";
import { GridView } from "../fluid/view.js";

/** [level][latitude][longitude], of a model on one rank. */
export function readField(fluid: Fluid, name: string, time: number): Float64Array {
  const { arena, grid } = fluid.core.sphere;
  const size = grid.nlat * grid.nlon;
  let values = new Float64Array();
  arena.temporarily(() => {
    const view = new GridView(fluid);
    const levels = view.recipe(name).surface ? [0] : fluid.core.levels.map((k) => k);
    const [field, whole] = [view.field(name), new WholeField(view.sphere, levels, 64)];
    view.allocate();
    view.forEachBand(time, (band) => whole.capture(band, field()));
    values = new Float64Array(levels.length * size);
    whole.gather(({ buffer, byteOffset }) => {
      const bigEndian = new DataView(buffer, byteOffset);
      for (let i = 0; i < values.length; i++) values[i] = bigEndian.getFloat64(8 * i);
    });
  });
  return values;
}
