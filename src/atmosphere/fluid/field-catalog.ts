// What the variables of the history say of themselves. Their recipes are with the equations.

import { cf, type FieldCatalog } from "../../base/fields.js";

const signed = (aliases: string, partner?: string) => ({ isSigned: true, aliases, partner });
const IN_HPA = { reader: { units: "hPa", factor: 0.01 } };

export const FIELDS = {
  vor: {
    ...cf("s-1", "relative vorticity", "atmosphere_relative_vorticity"),
    ...signed("vorticity relativevorticity zeta vo vort"),
  },
  div: { ...cf("s-1", "divergence", "divergence_of_wind"), ...signed("divergence") },
  u: { ...cf("m s-1", "eastward wind", "eastward_wind"), ...signed("ua uwnd ucomp uwind zonalwind", "v") },
  v: { ...cf("m s-1", "northward wind", "northward_wind"), ...signed("va vwnd vcomp vwind meridionalwind", "u") },
  psi: { ...cf("m2 s-1", "streamfunction", "atmosphere_horizontal_streamfunction"), ...signed("streamfunction") },
  chi: {
    ...cf("m2 s-1", "velocity potential", "atmosphere_horizontal_velocity_potential"),
    ...signed("velocitypotential"),
  },
  omega: {
    ...cf("Pa s-1", "vertical velocity in pressure", "lagrangian_tendency_of_air_pressure"),
    ...signed("w wap"),
  },
  h: { aliases: "height depth z eta" },
  pv: { aliases: "potentialvorticity" },
  temp: { ...cf("K", "temperature", "air_temperature"), aliases: "temperature t ta" },
  theta: {
    ...cf("K", "potential temperature", "air_potential_temperature"),
    aliases: "potentialtemperature pt",
    isLogInHeight: true,
  },
  geopotential: { ...cf("m2 s-2", "geopotential", "geopotential"), aliases: "phi z" },
  pressure: { ...cf("Pa", "pressure", "air_pressure"), ...IN_HPA },
  ps: { ...cf("Pa", "surface pressure", "surface_air_pressure"), ...IN_HPA, aliases: "sp surfacepressure" },
  orography: { ...cf("m", "height of the ground", "surface_altitude"), aliases: "topography topo terrain mountain zs" },
  surface_geopotential: { ...cf("m2 s-2", "geopotential of the ground", "surface_geopotential"), mayBeAbsent: true },
  surface_temperature: cf("K", "surface temperature", "surface_temperature"),
  humidity: { ...cf("kg kg-1", "specific humidity", "specific_humidity"), palette: "water" },
  relative_humidity: { ...cf("1", "relative humidity", "relative_humidity"), palette: "water" },
} as const satisfies FieldCatalog;
