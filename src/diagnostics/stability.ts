import { globalMaximum } from "../decomp/collectives.js";
import type { Model } from "../equations/model.js";
import { createView } from "./fields/catalog.js";

/** The most by which θ anywhere is lower than under it, as a fraction of itself. All ranks must ask together. */
export function staticInstability(model: Model): number {
  const { arena, communicator } = model.core.sphere;
  let worst = 0;
  arena.temporarily(() => {
    const view = createView(model);
    if (!view.recipes.theta) return;
    const theta = view.field("theta");
    view.allocate();
    view.sweep(0, () => {
      const coldestAbove = theta()[0].slice();
      for (const row of theta()) {
        for (let i = 0; i < row.length; i++) {
          if (row[i] < coldestAbove[i]) coldestAbove[i] = row[i];
          else worst = Math.max(worst, 1 - coldestAbove[i] / row[i]);
        }
      }
    });
  });
  return globalMaximum(communicator, worst);
}
