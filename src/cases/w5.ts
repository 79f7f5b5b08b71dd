// Williamson et al. (1992), case 5.

import type { Case } from "./case.js";

const SPEED = 20;

export const w5: Case = {
  description: "zonal flow over an isolated mountain (Williamson et al. 1992, case 5)",
  equations: "shallow-water",
  defaults: { ndays: 15 },
  initial: ({ planet }) => ({
    u: ({ lat }) => SPEED * Math.cos(lat),
    h: ({ lat }) =>
      5960 - ((SPEED * planet.radius * planet.rotation + SPEED ** 2 / 2) * Math.sin(lat) ** 2) / planet.gravity,
    orography: ({ lon, lat }) =>
      2000 * Math.max(0, 1 - (9 * Math.hypot(lon - 1.5 * Math.PI, lat - Math.PI / 6)) / Math.PI),
  }),
};
