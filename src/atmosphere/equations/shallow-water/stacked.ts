import { verticalModes } from "../../../engine/vertical-modes.js";
import type { Core } from "../../fluid/core.js";
import { GravityWaves } from "../columns/gravity-waves.js";
import type { Layering } from "./layering.js";

/** Each layer lies on the next, and M_k = Σ_(j≤k) g_j h_j. */
export function stacked({ levels, planet, sphere }: Core, gravities: number[]): Layering {
  const potential = levels.map((k) => levels.map((j) => (j <= k ? gravities[j] / planet.gravity : 0)));
  return {
    gravities,
    massWeights: levels.map(() => 1),
    potential,
    squaredSpeeds: (depths) => verticalModes({ depths, gravities }).squaredSpeeds,
    implicitTerms(divergence, depths) {
      const lowering = (): number[][] => levels.map((k) => depths.means.map((mean, j) => (j >= k ? mean : 0)));
      const waves = new GravityWaves(sphere, divergence, depths.height, potential, lowering);
      return { prepareSolve: (span) => waves.prepare(span), solve: (wave) => waves.solve(wave) };
    },
  };
}
