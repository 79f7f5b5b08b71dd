import type { ErrorNorms } from "../../engine/error-norms.js";
import type { Field } from "../fluid/experiment.js";
import type { Fluid } from "../fluid/fluid.js";
import { Cursor } from "../fluid/points.js";
import { GridView } from "../fluid/view.js";
import { type GlobalQuantity, Globals } from "./globals.js";

/** Compares a field with its exact values; the result is right on rank 0. */
export function measureErrors(fluid: Fluid, name: string, exact: Field, time: number): ErrorNorms {
  const { sphere, levels } = fluid.core;
  const view = new GridView(fluid);
  const { surface } = view.recipe(name);
  const field = view.field(name);
  const ps = view.surfacePressure();
  const cursor = new Cursor(sphere.grid, levels);
  cursor.time = time;
  const truth = view.derived(surface ? 1 : levels.count, (rows) => {
    const pressures = ps()[0];
    for (const [k, row] of rows.entries()) {
      for (let i = 0; i < row.length; i++) {
        row[i] = exact(
          surface ? cursor.onGround(view.band, i, pressures[i]) : cursor.onLevel(view.band, i, k, pressures[i]),
        );
      }
    }
  });
  const norm = (reduce: GlobalQuantity["reduce"], ofError: boolean): GlobalQuantity => ({
    name: `${reduce} of ${ofError ? "error" : "truth"}`,
    per: ofError ? `${reduce} of truth` : undefined,
    reduce,
    at(place) {
      const step = view.band.latitudes.length;
      let result = 0;
      for (const [k, row] of truth().entries()) {
        const computed = field()[k];
        for (let i = place; i < row.length; i += step) {
          const size = Math.abs(ofError ? computed[i] - row[i] : row[i]);
          result = reduce === "max" ? Math.max(result, size) : result + (reduce === "rms" ? size * size : size);
        }
      }
      return result;
    },
  });
  const kinds = ["mean", "rms", "max"] as const;
  const globals = new Globals(
    view,
    [true, false].flatMap((ofError) => kinds.map((kind) => norm(kind, ofError))),
  );
  view.allocate();
  view.forEachBand(time, () => globals.capture());
  const [l1, l2, max] = globals.gather();
  return { l1, l2, max };
}
