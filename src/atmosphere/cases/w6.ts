// Williamson et al. (1992), case 6, with their K = ω and R = 4.

import { cos, pow, sin } from "../../base/math.js";
import type { Planet } from "../../grid/planet.js";
import type { Field } from "../fluid/experiment.js";
import { type Case, fourthOrderFromT42, quasiGeostrophicDepth } from "./case.js";

const K = 7.848e-6;

function rossbyHaurwitzWind({ radius }: Planet): { u: Field; v: Field } {
  return {
    u({ lon, lat }) {
      const c = cos(lat);
      return radius * K * (c + pow(c, 3) * (4 * sin(lat) ** 2 - c * c) * cos(4 * lon));
    },
    v: ({ lon, lat }) => -4 * radius * K * pow(cos(lat), 3) * sin(lat) * sin(4 * lon),
  };
}

export const w6: Case = {
  aliases: "williamson6 tc6",
  description: "a Rossby-Haurwitz wave of wavenumber 4 (Williamson et al. 1992, case 6)",
  equations: "shallow-water",
  defaults: { ndays: 14, delorder: 4 },
  defaultsOn: quasiGeostrophicDepth(9523),
  nu: (truncation) => fourthOrderFromT42(5e15, truncation),
  stepFactor: 2,
  initial: ({ planet }) => ({
    ...rossbyHaurwitzWind(planet),
    h({ lon, lat }) {
      const c2 = cos(lat) ** 2;
      const wave = (K * K * pow(c2, 4)) / 4;
      const a = (K * (2 * planet.rotation + K) * c2) / 2 + wave * (5 * c2 + 26 - 32 / c2);
      const b = ((planet.rotation + K) * K * c2 * c2 * (26 - 25 * c2)) / 15;
      const c = wave * (5 * c2 - 6);
      return 8000 + (planet.radius ** 2 * (a + b * cos(4 * lon) + c * cos(8 * lon))) / planet.gravity;
    },
  }),
};

/** Without divergence the same wind is an exact solution, which travels unchanged (Haurwitz 1940). */
export const rh: Case = {
  aliases: "rossbyhaurwitz",
  description: "the same wave in the barotropic equation, where it travels unchanged (Haurwitz 1940)",
  equations: "barotropic",
  defaults: { ndays: 10 },
  stepFactor: 2,
  initial: ({ planet }) => rossbyHaurwitzWind(planet),
  exact({ planet }) {
    const angularSpeed = (28 * K - 2 * planet.rotation) / 30;
    return {
      vor: ({ lon, lat, time }) => K * sin(lat) * (2 - 30 * pow(cos(lat), 4) * cos(4 * (lon - angularSpeed * time))),
    };
  },
};
