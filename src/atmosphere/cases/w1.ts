// Williamson et al. (1992), case 1.

import { acos, cos, sin } from "../../base/math.js";
import type { Context, Field } from "../fluid/experiment.js";
import { type Case, quasiGeostrophicDepth, twelveDaySpeed } from "./case.js";
import { solidBodyFlow } from "./w2.js";

/** The bell, whose centre starts at (270E, 0) and goes around the tilted equator. */
function bell({ planet, case: { alpha } }: Context): Field {
  const angularSpeed = twelveDaySpeed(planet) / planet.radius;
  return ({ lon, lat, time }) => {
    const turn = angularSpeed * time;
    const ahead = cos(lat) * cos(lon) * cos(alpha) + sin(lat) * sin(alpha);
    const distance = acos(Math.min(1, ahead * sin(turn) - cos(lat) * sin(lon) * cos(turn)));
    return distance < 1 / 3 ? 500 * (1 + cos(3 * Math.PI * distance)) : 0;
  };
}

export const w1: Case = {
  aliases: "williamson1 tc1",
  description: "a cosine bell, the tracer q, carried once around the globe (Williamson et al. 1992, case 1)",
  equations: "shallow-water",
  defaults: { ndays: 12, tracers: { q: {} } },
  defaultsOn: quasiGeostrophicDepth(2363),
  tiltsAxis: true,
  picture: { variable: "q" },
  initial: (context) => ({ ...solidBodyFlow(context), tracers: { q: bell(context) } }),
  exact: (context) => ({ q: bell(context) }),
};
