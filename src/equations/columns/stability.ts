import { globalMaximum } from "../../decomp/collectives.js";
import { createView } from "../../diagnostics/fields/catalog.js";
import type { Fluid } from "../../fluid/fluid.js";

/** The most by which θ anywhere is lower than under it, as a fraction of itself. All ranks must ask together. */
export function staticInstability(fluid: Fluid): number {
  const { arena, communicator } = fluid.core.sphere;
  let worst = 0;
  arena.temporarily(() => {
    const view = createView(fluid);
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
