import { short } from "../../../base/format.js";
import { globalMaximum } from "../../../decomp/collectives.js";
import type { Fluid } from "../../fluid/fluid.js";
import { visitField } from "../../fluid/view.js";

/** Noise and truncation can turn a neutral profile of θ over by less than this fraction. */
const HARMLESS_INSTABILITY = 1e-3;

/** The largest fall of θ with height in any column, as a fraction of θ. All ranks must ask together. */
function staticInstability(fluid: Fluid): number {
  let worst = 0;
  visitField(fluid, "theta", (theta) => {
    const coldestAbove = theta[0].slice();
    for (const row of theta) {
      for (let i = 0; i < row.length; i++) {
        if (row[i] < coldestAbove[i]) coldestAbove[i] = row[i];
        else worst = Math.max(worst, 1 - coldestAbove[i] / row[i]);
      }
    }
  });
  return globalMaximum(fluid.core.sphere.communicator, worst);
}

export function doubtStability(fluid: Fluid): string | undefined {
  const instability = staticInstability(fluid);
  if (instability <= HARMLESS_INSTABILITY) return undefined;
  return (
    `the start is statically unstable: θ falls with height by up to ${short(100 * instability, 2)}%, and the model ` +
    "has no convection to mend that. Check that the temperatures suit the planet."
  );
}
