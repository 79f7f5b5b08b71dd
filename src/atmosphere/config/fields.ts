// All that the atmosphere records, gathered from where it is declared, and which of it the pictures show unasked.

import type { FieldCatalog } from "../../base/fields.js";
import type { UsualFields } from "../../plot/results.js";
import { SPECTRA } from "../diagnostics/spectra.js";
import { FLUXES } from "../diagnostics/spectral-fluxes.js";
import { WIND_STATISTICS } from "../diagnostics/zonal.js";
import { columnStatistics } from "../equations/columns/statistics.js";
import { FIELDS } from "../fluid/field-catalog.js";
import { VARIABLES } from "../forcing/moist/shared.js";

export const STATISTICS = { ...WIND_STATISTICS, ...columnStatistics };

/** Of series.csv. Each equation set's budgets have their units. */
const COLUMNS = {
  mass: {},
  energy: { description: "total energy" },
  climate_energy: { description: "energy of the air, its vapour, the land, the ice and the sea", units: "J m-2" },
  climate_water: { description: "water of the air, the soil and the sea", units: "kg m-2" },
  eddy_energy: { description: "eddy kinetic energy" },
  potential_enstrophy: {},
  angular_momentum: {},
  mean_theta: { description: "mean potential temperature" },
  vor_rms: { description: "root-mean-square vorticity" },
  vor_max: { description: "largest vorticity" },
  vor_gradient_max: { description: "largest gradient of vorticity" },
  disturbance_energy: { description: "energy of the disturbance", units: "J kg-1" },
  disturbance_wind: { description: "strongest wind of the disturbance", units: "m s-1" },
  cfl: { description: "Courant number" },
};

export const ALL_FIELDS: FieldCatalog = { ...FIELDS, ...VARIABLES, ...STATISTICS, ...SPECTRA, ...FLUXES, ...COLUMNS };

export const USUAL_FIELDS: UsualFields = {
  map: "vor",
  zonal: "u",
  hovmoller: "v",
  arrows: "u",
  transports: ["dry_static_energy_transport", "latent_heat_transport"],
  spectra: { subject: "kinetic energy", parts: ["ke_rotational", "ke_divergent"] },
  profiles: ["temp", "humidity", "radiative_heating"],
  scatter: ["toa_balance", "surface_temperature"],
  spread: ["vor", "u", "h", "temp"],
  report: {
    zonal: ["u", "temp", "h"],
    mean: ["u", "theta", "eddy_momentum_flux", "eddy_heat_flux", "eddy_kinetic_energy", "overturning", "psitem"],
    spectra: ["enstrophy", "energy_flux", "enstrophy_flux"],
  },
};
