import { aquaplanet } from "./aquaplanet.js";
import type { Case } from "./case.js";

/**
 * The aquaplanet with the Earth's coasts and orbit. Day 0 is 1 January, in a year of 360 days. The albedos and the polar
 * optical depth stand in for clouds. They and the slab are tuned at T21, for the monsoons and the extent of the ice.
 */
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
      radiation: { albedo: 0.33, pole_depth: 4 },
      slab: { depth: 25, temperature: 290, contrast: 32, q_flux: 50 },
      land: { mask: "earth", albedo: 0.45 },
      sea_ice: { freezing_point: 271.35 },
      virtual_temperature: {},
    },
  },
  defaultsOn: { primitive: { forcing: { virtual_temperature: false } } },
  picture: { variable: "surface_temperature" },
};
