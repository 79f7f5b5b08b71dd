// The values that miss their ranges for a known cause. Each is held to the value here, and docs/validation.md has it in bold.

const LAND_OVER_SEA = "annual range at 35 to 60°N, land over sea";
const INDIA = "India, summer rain, mm/day";
const ARABIA = "Arabia, rain, mm/day";

/** By cause: [the check, the quantity, its value]. */
const KNOWN_MISSES = {
  "no mountains steer the monsoon away from the deserts": [
    ["earth T21", ARABIA, 1.637],
    ["fast earth T21", ARABIA, 1.647],
    ["fast earth T21", "Australia, rain, mm/day", 1.109],
  ],
  "the slab is shallow even in winter, so the sea's seasons are too strong": [
    ["earth T21", LAND_OVER_SEA, 1.446],
    ["fast earth T21", LAND_OVER_SEA, 1.543],
    ["climate T21", LAND_OVER_SEA, 1.708],
    ["fast climate T21", LAND_OVER_SEA, 1.922],
    ["climate T21", "and south of 50°S", 0.5389],
  ],
  "the rain belt stays near the equator, and the case is tuned to global means alone": [
    ["climate T21", INDIA, 1.418],
    ["fast climate T21", INDIA, 1.563],
    ["climate T21", "West Africa, summer rain, mm/day", 2.888],
  ],
  "the clouds follow only the humidity, and are tuned to their radiation, not to their cover or their feedback": [
    ["climate T21", "cloud cover", 0.5438],
    ["fast climate T21", "feedback, W/m² for a kelvin", -0.5913],
  ],
  "the cold point is taken at a model level, and with --fast the next one up is the colder": [
    ["fast climate T21", "tropical tropopause, hPa", 60],
  ],
  "--fast holds the physics between calls, and does not return the energy that its damping of strong winds takes": [
    ["fast climate T21", "gain of climate_energy less toa_balance, W/m²", -0.3522],
  ],
  "no clouds mask the forcing in a column": [["column", "forcing, W/m²", 4.762]],
  "a drift of the meanders' phase on the grid of the reference hides the difference of gm from qg": [
    ["l1-jet, ranking", "that of gm", 0.4203],
    ["l1-jet, ranking", "that of qg", 0.4198],
  ],
};

export function withKnownMiss(verdict) {
  const isOwn = ([name, quantity]) => name === verdict.name && quantity === verdict.quantity;
  return { ...verdict, knownAt: Object.values(KNOWN_MISSES).flat().find(isOwn)?.[2] };
}
