import { aquaplanet } from "./aquaplanet.js";
import type { Case } from "./case.js";

/** The aquaplanet with ice, and radiation that knows CO₂. The albedo stands in for clouds, and is tuned at T21. */
export const slabPlanet: Case = {
  ...aquaplanet,
  description: "the air and the ice of the coupled planet, over a slab",
  defaults: {
    ...aquaplanet.defaults,
    res: 21,
    ndays: 3600,
    mean: { start: "1800d", maps: ["precipitation", "surface_temperature"] },
    forcing: {
      ...(aquaplanet.defaults.forcing as object),
      radiation: { scheme: "byrne", albedo: 0.385 },
      slab: { depth: 10, temperature: 290, contrast: 32 },
      sea_ice: { freezing_point: 271.35 },
    },
  },
  // Steps of 40 minutes at T21.
  stepFactor: 1,
  picture: { variable: "surface_temperature" },
};
