// Läuter, Handorf and Dethloff (2005, J. Comput. Phys. 210, 535), example 3.

import { sin } from "../../base/math.js";
import type { Context, Field } from "../fluid/experiment.js";
import { type Case, quasiGeostrophicDepth, twelveDaySpeed } from "./case.js";
import { tiltedSine, tiltedWind } from "./tilted.js";

function unsteadyRotation({ planet, case: { alpha } }: Context): Record<"u" | "v" | "h" | "orography", Field> {
  const speed = twelveDaySpeed(planet);
  const spin = (lat: number): number => planet.radius * planet.rotation * sin(lat);
  return {
    ...tiltedWind(alpha, () => speed, planet.rotation),
    orography: ({ lat }) => spin(lat) ** 2 / (2 * planet.gravity),
    h({ lon, lat, time }) {
      const depth = 133681 - (speed * tiltedSine(lon + planet.rotation * time, lat, alpha) + spin(lat)) ** 2 / 2;
      return (depth + spin(lat) ** 2 / 2) / planet.gravity;
    },
  };
}

export const lauter: Case = {
  description: "an exact unsteady solution, whose error is all the time scheme's (Läuter et al. 2005)",
  equations: "shallow-water",
  defaults: { ndays: 1, every: "6h", case: { alpha: Math.PI / 4 } },
  defaultsOn: quasiGeostrophicDepth(9507),
  initial: unsteadyRotation,
  exact: (context) => ({ h: unsteadyRotation(context).h }),
};
