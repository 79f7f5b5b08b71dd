// Which variables the page offers, and in what order.

import type { Scene } from "../../engine/page.js";
import { type MenuPlan, menuOf } from "../../engine/page-menu.js";
import { ALL_FIELDS } from "../config/fields.js";
import { readField } from "../diagnostics/read-field.js";
import { FIELDS } from "../fluid/field-catalog.js";
import type { Simulation } from "../model/simulation.js";

const PLAN: MenuPlan = {
  catalog: ALL_FIELDS,
  topics: {
    "Rain and clouds":
      "precipitation convective_precipitation evaporation humidity relative_humidity cloud_cover cloud_fraction cloud_water",
    "Temperature and pressure": "surface_temperature temp theta ps pressure",
    Flow: "vor pv div u v omega h geopotential psi chi",
    "Land, sea and ice":
      "sea_temperature land_temperature ice_cover ice_thickness snow soil_water runoff surface_albedo land_fraction orography",
    Radiation:
      "insolation absorbed_sunlight outgoing_longwave toa_balance clear_absorbed_sunlight clear_outgoing_longwave radiative_heating",
    "At the surface":
      "surface_sunlight surface_longwave_down surface_longwave_up sensible_heat latent_heat q_flux boundary_layer_height",
  },
  labels: {
    "quasi-geostrophic potential vorticity": "QG potential vorticity",
    "geopotential of the free surface": "geopotential of the surface",
    "sunlight absorbed by the planet": "sunlight absorbed",
    "sunlight absorbed by the surface": "sunlight into the surface",
    "sunlight absorbed under a clear sky": "sunlight absorbed, clear sky",
    "outgoing longwave under a clear sky": "outgoing longwave, clear sky",
    "longwave radiation to the surface": "longwave to the surface",
    "longwave radiation from the surface": "longwave from the surface",
    "heat that currents bring to the slab": "heat from the currents",
  },
};

/** What the schemes pass to each other, and what only repeats another variable. */
const WORKINGS = [
  "buoyancy_scale",
  "friction_velocity",
  "heat_conductance",
  "heat_exchange",
  "ice_temperature",
  "momentum_conductance",
  "momentum_exchange",
  "roughness_length",
  "sea_water",
  "slab_response",
  "surface_geopotential",
];

export function variablesOf({ fluid, leapfrog }: Simulation): Pick<Scene, "variables" | "menu"> {
  const shown = Object.entries(fluid.fields).filter(([, { internal }]) => !internal);
  const isFlat = ([name, { constant }]: (typeof shown)[number]): boolean =>
    !!constant && readField(fluid, name, leapfrog.time).every((value) => value === 0);
  // A module's own physics leaves its vapour described as any other tracer.
  const stated = { ...Object.fromEntries(shown), ...("humidity" in fluid.fields && { humidity: FIELDS.humidity }) };
  return menuOf(PLAN, stated, [...WORKINGS, ...shown.filter(isFlat).map(([name]) => name)]);
}
