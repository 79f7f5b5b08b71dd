import type { Dynamics, StepSpan } from "../../../timestep/leapfrog.js";
import type { Variable } from "../../../timestep/state.js";
import type { Core } from "../../fluid/core.js";
import { equalShares } from "../layers/layers.js";
import type { Depths } from "./depths.js";
import type * as Kernels from "./shallow-water.kernel.js";

/** How the layers of shallow water act on each other. */
export interface Layering {
  /** The reduced gravities, if the layers are stacked. */
  readonly gravities?: readonly number[];
  readonly massWeights: readonly number[];
  /** G of M = G (g h). */
  readonly potential: number[][];
  /** Of the gravity waves, for these mean depths in metres. */
  squaredSpeeds(depths: number[]): readonly number[];
  /** −∇²M and −Φ̄ δ */
  implicitTerms(divergence: Variable, depths: Depths): Pick<Dynamics, "prepareSolve" | "solve">;
}

/** Each layer lies on the ground, and M = g h. */
export function uncoupled({ levels, planet, sphere }: Core): Layering {
  return {
    massWeights: equalShares(levels),
    potential: levels.map((k) => levels.map((j) => Number(j === k))),
    squaredSpeeds: ([depth]) => [planet.gravity * depth],
    implicitTerms(divergence, depths) {
      const [kernels, means] = [sphere.arena.kernels<typeof Kernels>(), sphere.arena.newDoubles(levels.count)];
      const { negativeLaplacian } = sphere.operators;
      let span: StepSpan;
      return {
        prepareSolve(next) {
          span = next;
          means.set(depths.means);
        },
        solve: (wave) => kernels.solveLayers(divergence, depths.height, means, negativeLaplacian, span, wave),
      };
    },
  };
}
