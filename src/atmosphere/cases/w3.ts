// Williamson et al. (1992), case 3.

import { asin, cos, exp, sin, tan } from "../../base/math.js";
import { integrate } from "../../grid/gauss.js";
import type { Context, Field } from "../fluid/experiment.js";
import { type Case, quasiGeostrophicDepth, twelveDaySpeed } from "./case.js";
import { tiltedSine, tiltedWind } from "./tilted.js";

const SOUTH = -Math.PI / 6;
const WIDTH = (2 * Math.PI) / 3;
/** The height is tabulated at this many latitudes, so that each point needs only a short integral. */
const STEPS = 64;

function compactJet({ planet, case: { alpha } }: Context): Record<"u" | "v" | "h", Field> {
  const jet = (lat: number): number => {
    const x = (0.3 * (lat - SOUTH)) / WIDTH;
    return x > 0 && x < 0.3 ? twelveDaySpeed(planet) * exp(4 / 0.3 - 1 / x - 1 / (0.3 - x)) : 0;
  };
  const slope = (lat: number): number =>
    jet(lat) * (2 * planet.rotation * planet.radius * sin(lat) + jet(lat) * tan(lat));
  const node = (i: number): number => SOUTH + (WIDTH * i) / STEPS;
  const drops = [0];
  for (let i = 0; i < STEPS; i++) drops.push(drops[i] + integrate(slope, node(i), node(i + 1), 1));
  const latitude = (sine: number): number => asin(Math.min(1, Math.max(-1, sine)));
  return {
    ...tiltedWind(alpha, (sine) => jet(latitude(sine)) / cos(latitude(sine))),
    h({ lon, lat }) {
      const tilted = latitude(tiltedSine(lon, lat, alpha));
      const i = Math.max(0, Math.floor((STEPS * (tilted - SOUTH)) / WIDTH));
      return (2.94e4 - drops[i] - integrate(slope, node(i), tilted, 1)) / planet.gravity;
    },
  };
}

export const w3: Case = {
  aliases: "williamson3 tc3",
  description: "a steady jet of compact support, tilted by case.alpha (Williamson et al. 1992, case 3)",
  equations: "shallow-water",
  defaults: { ndays: 5 },
  defaultsOn: quasiGeostrophicDepth(2792),
  tiltsAxis: true,
  initial: compactJet,
  exact: (context) => ({ h: compactJet(context).h }),
};
