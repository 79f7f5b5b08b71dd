// What the ocean's variables and the columns of its series say of themselves.

import { cf, type FieldCatalog } from "../../base/fields.js";

const IN_SVERDRUPS = { units: "m3 s-1", reader: { units: "Sv", factor: 1e-6 }, isSigned: true };

export const FIELDS = {
  transport: {
    ...IN_SVERDRUPS,
    description: "streamfunction of the transport",
    standardName: "ocean_barotropic_streamfunction",
    aliases: "barotropicstreamfunction bsf",
  },
  eta: {
    units: "m",
    description: "displacement of the top of the layer",
    isSigned: true,
    aliases: "h ssh zos height sealevel",
  },
  u: {
    ...cf("m s-1", "eastward current", "eastward_sea_water_velocity"),
    isSigned: true,
    partner: "v",
    aliases: "uo uvel",
  },
  v: {
    ...cf("m s-1", "northward current", "northward_sea_water_velocity"),
    isSigned: true,
    partner: "u",
    aliases: "vo vvel",
  },
  w: {
    ...cf("m s-1", "upward velocity at the top of the layer", "upward_sea_water_velocity"),
    isSigned: true,
    aliases: "wo wvel",
  },
  vor: { ...cf("s-1", "relative vorticity", "ocean_relative_vorticity"), isSigned: true, aliases: "vorticity zeta" },
  pv: { description: "potential vorticity", aliases: "potentialvorticity" },
  psi: { units: "m2 s-1", description: "streamfunction", isSigned: true, aliases: "streamfunction" },
  speed: { ...cf("m s-1", "speed of the current", "sea_water_speed"), isNeverNegative: true },
  depth: {
    ...cf("m", "depth of the bottom", "sea_floor_depth_below_geoid"),
    palette: "water",
    aliases: "bathymetry orography topography",
  },

  mass: { units: "m", description: "mean thickness of the water" },
  energy: { units: "m3 s-2", description: "total energy" },
  kinetic_energy: { units: "m2 s-2", description: "mean kinetic energy" },
  potential_enstrophy: {},
  transport_max: { ...IN_SVERDRUPS, description: "strongest clockwise gyre" },
  transport_min: { ...IN_SVERDRUPS, description: "strongest anticlockwise gyre" },
  cfl: { description: "Courant number" },
} as const satisfies FieldCatalog;
