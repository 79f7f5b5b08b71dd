// A smooth random wind without divergence. It is the same at every truncation from T20.

import { sum, tabulate } from "../../base/arrays.js";
import { cos, sin } from "../../base/math.js";
import { hashedUniform } from "../../base/random.js";
import type { Fluid } from "../fluid/fluid.js";

const [LOWEST_DEGREE, HIGHEST_DEGREE] = [2, 20];

interface Harmonic {
  readonly m: number;
  readonly n: number;
  /** Real and imaginary, in units whose squares sum to the mean square of the wind. */
  readonly parts: readonly number[];
}

/** Every degree has about the same energy. Two patterns, of the top and of the bottom, turn into each other by `angle`. */
function modesOf(seed: number, highest: number, angle: number): Harmonic[] {
  const degrees = tabulate(highest + 1 - LOWEST_DEGREE, (i) => LOWEST_DEGREE + i);
  return degrees.flatMap((n) =>
    tabulate(n + 1, (m) => {
      const draw = (which: number): number => (2 * hashedUniform(seed, -1 - which, m, n) - 1) / Math.sqrt(2 * n + 1);
      return { m, n, parts: tabulate(m > 0 ? 2 : 1, (part) => cos(angle) * draw(part) + sin(angle) * draw(2 + part)) };
    }),
  );
}

/** Adds it to both time levels, with an rms speed of `size` on every level. A state never gets the same noise twice. */
export function addNoise(
  { core, equations }: Fluid,
  { size, seed }: { size: number; seed: number },
  time: number,
): void {
  const { sphere, levels, planet, constants } = core;
  const { old, now } = equations.flow.vorticity;
  if (size === 0 || String(constants.noise) === String([size, seed, time])) return;
  constants.noise = [size, seed, time];
  for (let k = 0; k < levels.count; k++) {
    const modes = modesOf(seed, Math.min(HIGHEST_DEGREE, sphere.grid.truncation), (Math.PI / 2) * (k / levels.count));
    const scale = size / Math.sqrt(sum(modes.flatMap(({ parts }) => parts.map((part) => part * part))));
    for (const { m, n, parts } of modes) {
      const wave = sphere.wavenumbers.find((own) => own.m === m);
      if (!wave) continue;
      // A vorticity coefficient c gives the mean square a² |c|² / (n (n+1)), and half of that for m = 0.
      const toVorticity = Math.sqrt(n * (n + 1) * (m > 0 ? 1 : 2)) / planet.radius;
      for (const field of [old, now])
        for (const [index, part] of parts.entries())
          field.table.values[field.indexOf(wave, n, k) + index * wave.length] += scale * toVorticity * part;
    }
  }
  for (const wave of sphere.wavenumbers) equations.constraint?.restore?.(wave);
}
