// Williamson et al. (1992), case 5.

import { cos, hypot, sin } from "../../base/math.js";
import { type Case, quasiGeostrophicDepth } from "./case.js";

const SPEED = 20;

export const w5: Case = {
  aliases: "williamson5 tc5",
  description: "zonal flow over an isolated mountain (Williamson et al. 1992, case 5)",
  equations: "shallow-water",
  defaults: { ndays: 15 },
  defaultsOn: quasiGeostrophicDepth(5620),
  initial: ({ planet }) => ({
    u: ({ lat }) => SPEED * cos(lat),
    h: ({ lat }) =>
      5960 - ((SPEED * planet.radius * planet.rotation + SPEED ** 2 / 2) * sin(lat) ** 2) / planet.gravity,
    orography: ({ lon, lat }) => 2000 * Math.max(0, 1 - (9 * hypot(lon - 1.5 * Math.PI, lat - Math.PI / 6)) / Math.PI),
  }),
};
