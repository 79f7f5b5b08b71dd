import { short } from "../../../base/format.js";
import { globalMaximum } from "../../../decomp/collectives.js";
import type { Fluid } from "../../fluid/fluid.js";
import { GridView } from "../../fluid/view.js";

/** Noise and truncation can turn a neutral profile of θ over by less than this fraction. */
const HARMLESS_INSTABILITY = 1e-3;

/** The most by which θ anywhere is lower than under it, as a fraction of itself. All ranks must ask together. */
function staticInstability(fluid: Fluid): number {
  const { arena, communicator } = fluid.core.sphere;
  let worst = 0;
  arena.temporarily(() => {
    const view = new GridView(fluid);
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

export function doubtStability(fluid: Fluid): string | undefined {
  const instability = staticInstability(fluid);
  if (instability <= HARMLESS_INSTABILITY) return undefined;
  return (
    `the start is statically unstable: θ falls with height by up to ${short(100 * instability, 2)}%, and the model ` +
    "has no convection to mend that. Check that the temperatures suit the planet."
  );
}
