import type { Model } from "../equations/model.js";
import { FieldBuffer } from "./field-buffer.js";
import { createView } from "./fields/catalog.js";

/** [level][latitude][longitude], of a model on one rank. */
export function readField(model: Model, name: string, time: number): Float64Array {
  const { arena, grid } = model.core.sphere;
  const size = grid.nlat * grid.nlon;
  let values = new Float64Array();
  arena.temporarily(() => {
    const view = createView(model);
    const levels = view.recipe(name).surface ? [0] : model.core.levels.map((k) => k);
    const buffer = new FieldBuffer(view, view.field(name), levels, 64, 0);
    view.allocate();
    view.sweep(time, () => buffer.capture());
    values = new Float64Array(levels.length * size);
    for (const k of levels) {
      const { buffer: memory, byteOffset } = buffer.gather(k) ?? new Uint8Array();
      const bigEndian = new DataView(memory, byteOffset);
      for (let i = 0; i < size; i++) values[k * size + i] = bigEndian.getFloat64(8 * i);
    }
  });
  return values;
}
