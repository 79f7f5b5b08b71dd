// Williamson, Drake, Hack, Jakob and Swarztrauber (1992, J. Comput. Phys. 102, 211), case 2.

import type { Context, Field } from "../fluid/experiment.js";
import { type Case, quasiGeostrophicDepth, twelveDaySpeed } from "./case.js";
import { tiltedSine, tiltedWind } from "./tilted.js";

export function solidBodyFlow({ planet, case: { alpha } }: Context): Record<"u" | "v" | "h", Field> {
  const speed = twelveDaySpeed(planet);
  const dip = planet.radius * planet.rotation * speed + speed ** 2 / 2;
  return {
    ...tiltedWind(alpha, () => speed),
    h: ({ lon, lat }) => (2.94e4 - dip * tiltedSine(lon, lat, alpha) ** 2) / planet.gravity,
  };
}

export const w2: Case = {
  aliases: "williamson2 tc2",
  description: "steady solid-body flow, tilted by case.alpha (Williamson et al. 1992, case 2)",
  equations: "shallow-water",
  defaults: { ndays: 5 },
  defaultsOn: quasiGeostrophicDepth(2363),
  tiltsAxis: true,
  initial: solidBodyFlow,
  exact: (context) => ({ h: solidBodyFlow(context).h }),
};
