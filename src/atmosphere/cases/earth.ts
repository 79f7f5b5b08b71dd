import { aquaplanet } from "./aquaplanet.js";
import type { Case } from "./case.js";

/** The aquaplanet with the Earth's coasts and orbit. Day 0 is 1 January, in a year of 360 days. */
export const earth: Case = {
  ...aquaplanet,
  description: "a moist climate with the Earth's coastlines, seasons, land and sea ice",
  aliases: "seasons continents",
  defaults: {
    ...aquaplanet.defaults,
    ndays: 3600,
    mean: { start: "1440d", by: "month", maps: ["precipitation", "surface_temperature"] },
    forcing: {
      ...(aquaplanet.defaults.forcing as object),
      sun: { equinox_day: 78 },
      radiation: { albedo: 0.28 },
      slab: { depth: 20, temperature: 288, contrast: 40, q_flux: 30 },
      land: { mask: "earth" },
      sea_ice: {},
      virtual_temperature: {},
    },
  },
  picture: { variable: "surface_temperature" },
};
