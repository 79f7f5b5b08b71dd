import { badInput } from "../../base/errors.js";
import type * as Kernels from "../fluid/arithmetic.kernel.js";
import type { Term } from "../fluid/equation-set.js";
import type { Fluid } from "../fluid/fluid.js";
import type { MassVariable } from "../fluid/prognostics.js";

/** Adds `rate` times the mass field of the balanced start. With a relaxation to zero, that relaxes to it. */
export function balancedTarget({ core }: Fluid, mass: MassVariable, rate: number): Term {
  const { operators, wavenumbers, arena } = core.sphere;
  const [target, onGrid, product] = [core.sphere.newField(core.levels.count), core.pipeline.toGrid(), mass.source()];
  core.kept.balanced = target;
  return {
    start({ time, restored }) {
      if (restored?.includes("balanced")) return;
      if (time > 0) {
        badInput(
          "the relaxation's target would be the balanced start, which this restart no longer has. " +
            "Give forcing.relaxation.mean, or the first history as forcing.relaxation.file with forcing.relaxation.record = 1.",
        );
      }
      for (const wave of wavenumbers) operators.copy(wave, target, mass.variable.now);
    },
    synthesise: (wave) => operators.copy(wave, onGrid, target),
    multiply: (_, k) => arena.kernels<typeof Kernels>().addScaled(product.rows[k], onGrid.rows[k], rate),
  };
}
