// What the ocean's variables and the columns of its series say of themselves.

import { cf, type FieldCatalog } from "../../base/fields.js";
import { WALLS } from "./walls.js";

const IN_SVERDRUPS = { units: "m3 s-1", reader: { units: "Sv", factor: 1e-6 }, isSigned: true };

const IN_PETAWATTS = { units: "W", reader: { units: "PW", factor: 1e-15 }, isSigned: true };

const IN_GRAMS_PER_KILOGRAM = { reader: { units: "g kg-1", factor: 1 } };

const ON_REQUEST = { howToRecord: "Run the job with it in output.variables." };

const SECTIONS = {
  overturning: { ...IN_SVERDRUPS, description: "overturning", aliases: "moc amoc" },
  heat_transport: { ...IN_PETAWATTS, description: "northward heat transport by the flow" },
  heat_diffusion: { ...IN_PETAWATTS, description: "northward heat transport by mixing" },
};

const ON_REQUEST_OF_ZONAL = { howToRecord: "Run the job with output.eddy_statistics, or with it in mean.variables." };

const RESIDUAL = {
  induced_overturning: {
    ...IN_SVERDRUPS,
    ...ON_REQUEST_OF_ZONAL,
    description: "overturning that the eddy scheme induces",
    aliases: "bolus",
  },
  density_overturning: {
    ...IN_SVERDRUPS,
    ...ON_REQUEST_OF_ZONAL,
    description: "residual overturning",
    aliases: "residual",
  },
  induced_density_overturning: {
    ...IN_SVERDRUPS,
    ...ON_REQUEST_OF_ZONAL,
    description: "overturning in density that the eddy scheme induces",
  },
};

/** Those of the whole sea, and of output.basin. */
function inBothRegions<Sections extends FieldCatalog>(sections: Sections): Sections {
  const inBasin = Object.entries(sections).map(([name, field]) => [
    `basin_${name}`,
    { ...field, aliases: "", description: `${field?.description} in the basin` },
  ]);
  return { ...sections, ...Object.fromEntries(inBasin) };
}

/** What acts on the surface. */
const APPLIED = {
  taux: {
    ...cf("N m-2", "eastward stress on the sea", "surface_downward_eastward_stress"),
    ...ON_REQUEST,
    isSigned: true,
    partner: "tauy",
    aliases: "stressu tauu",
  },
  tauy: {
    ...cf("N m-2", "northward stress on the sea", "surface_downward_northward_stress"),
    ...ON_REQUEST,
    isSigned: true,
    partner: "taux",
    aliases: "stressv tauv",
  },
  heat_flux: {
    ...cf("W m-2", "heat flux into the sea", "surface_downward_heat_flux_in_sea_water"),
    ...ON_REQUEST,
    isSigned: true,
    aliases: "heatflux hfds qnet",
  },
  freshwater: {
    ...cf("kg m-2 s-1", "flux of fresh water into the sea", "water_flux_into_sea_water"),
    ...ON_REQUEST,
    isSigned: true,
    aliases: "wfo",
  },
};

const OF_BALANCED_MODELS = {
  geostrophic_vor: { units: "s-1", description: "geostrophic vorticity", isSigned: true },
  ageostrophic_vor: { units: "s-1", description: "ageostrophic vorticity", isSigned: true, ...ON_REQUEST },
  buoyancy: { units: "m s-2", description: "buoyancy" },
  circulation_south: { units: "m2 s-1", description: "circulation along the southern wall" },
  circulation_north: { units: "m2 s-1", description: "circulation along the northern wall" },
  energy_conversion: { units: "m2 s-3", description: "conversion of potential energy to kinetic" },
  mountain_drag: { units: "N m-1", description: "eastward force on the ridge" },
  v_max: { units: "m s-1", description: "greatest northward velocity of a parcel" },
  wall_distance: { units: "m", description: "distance between the walls" },
};

const OF_MIXING = {
  tke: { units: "m2 s-2", description: "turbulent kinetic energy at the top of the level", isNeverNegative: true },
  mixed_layer_depth: {
    ...cf("m", "depth of the mixed layer", "ocean_mixed_layer_thickness_defined_by_sigma_theta"),
    ...ON_REQUEST,
    palette: "water",
    aliases: "mld mlotst",
  },
  stratification: { units: "s-2", description: "N² at the top of the level", ...ON_REQUEST, aliases: "n2" },
  vertical_viscosity: { units: "m2 s-1", description: "vertical viscosity at the top of the level", ...ON_REQUEST },
  vertical_diffusivity: { units: "m2 s-1", description: "vertical diffusivity at the top of the level", ...ON_REQUEST },
} as const;

const OF_STATISTICS = { howToRecord: "Run the job with output.eddy_statistics and mean.start." };
const ENERGY = { ...OF_STATISTICS, units: "m2 s-2", isNeverNegative: true };
const HEAT_FLUX = { ...OF_STATISTICS, units: "K m s-1", isSigned: true };

/** An eddy is a departure from the time mean. */
export const STATISTICS = {
  mean_kinetic_energy: { ...ENERGY, description: "kinetic energy of the mean flow", aliases: "mke" },
  eddy_kinetic_energy: { ...ENERGY, description: "eddy kinetic energy", aliases: "eke" },
  eddy_momentum_flux: {
    ...OF_STATISTICS,
    units: "m2 s-2",
    description: "northward eddy flux of eastward momentum",
    isSigned: true,
  },
  eddy_heat_flux: { ...HEAT_FLUX, description: "northward eddy flux of heat" },
  eddy_heat_flux_east: { ...HEAT_FLUX, description: "eastward eddy flux of heat" },
  eddy_heat_flux_up: { ...HEAT_FLUX, description: "upward eddy flux of heat" },
};

const FLUX = { isSigned: true, howToRecord: "Run the job without output.spectral_fluxes = false." };

/** Of a periodic plane, by wavenumber. */
export const SPECTRA = {
  ke_rotational: { units: "m2 s-2", description: "rotational kinetic energy" },
  ke_divergent: { units: "m2 s-2", description: "divergent kinetic energy" },
  enstrophy: { units: "s-2", description: "enstrophy" },
  energy_flux: { ...FLUX, units: "m2 s-3", description: "flux of rotational kinetic energy to smaller scales" },
  enstrophy_flux: { ...FLUX, units: "s-3", description: "flux of enstrophy to smaller scales" },
};

/** Tracers of older jobs may have these names, and then take their place. */
export const OPEN_TO_TRACERS = {
  ...APPLIED,
  ...OF_BALANCED_MODELS,
  ...OF_MIXING,
  ...STATISTICS,
  ...SPECTRA,
  ...inBothRegions(RESIDUAL),
};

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
  speed: { ...cf("m s-1", "speed of the current", "sea_water_speed"), ...ON_REQUEST, isNeverNegative: true },
  sea_temp: {
    ...cf("degC", "potential temperature", "sea_water_potential_temperature"),
    aliases: "temp thetao theta sst temperature",
  },
  salt: { ...cf("1e-3", "salinity", "sea_water_salinity"), ...IN_GRAMS_PER_KILOGRAM, aliases: "so salinity sss" },
  density: { ...cf("kg m-3", "density", "sea_water_density"), ...ON_REQUEST, aliases: "rho" },
  vor_y: { units: "s-1", description: "vorticity about y, ∂u/∂z − ∂w/∂x", isSigned: true },
  nonhydrostatic_pressure: {
    ...ON_REQUEST,
    units: "Pa",
    description: "nonhydrostatic pressure",
    isSigned: true,
    aliases: "pressure",
  },
  ...OPEN_TO_TRACERS,
  ...inBothRegions(SECTIONS),
  depth: {
    ...cf("m", "depth of the bottom", "sea_floor_depth_below_geoid"),
    palette: "water",
    aliases: "bathymetry orography topography",
  },

  cell_volume: { ...cf("m3", "volume of the cell's water", "ocean_volume"), mayBeAbsent: true, aliases: "volcello" },
  mass: { units: "m", description: "mean thickness of the water" },
  energy: { units: "m3 s-2", description: "total energy" },
  kinetic_energy: { units: "m2 s-2", description: "mean kinetic energy" },
  potential_enstrophy: {},
  transport_max: { ...IN_SVERDRUPS, description: "strongest clockwise gyre" },
  transport_min: { ...IN_SVERDRUPS, description: "strongest anticlockwise gyre" },
  overturning_max: { ...IN_SVERDRUPS, description: "strongest overturning that sinks in the north" },
  overturning_min: { ...IN_SVERDRUPS, description: "strongest overturning that sinks in the south" },
  basin_overturning_max: { ...IN_SVERDRUPS, description: "the basin's strongest overturning that sinks in the north" },
  basin_overturning_min: { ...IN_SVERDRUPS, description: "the basin's strongest overturning that sinks in the south" },
  sea_level: { units: "m", description: "mean sea level" },
  mean_sea_temp: { units: "degC", description: "mean temperature" },
  mean_salt: { units: "1e-3", description: "mean salinity", ...IN_GRAMS_PER_KILOGRAM },
  ...Object.fromEntries(
    Object.keys(WALLS).map((wall) => [
      `heat_flux_${wall}`,
      { units: "W m-2", description: `heat flux from the ${wall}` },
    ]),
  ),
  nusselt: { description: "Nusselt number" },
  divergence: { units: "s-1", description: "rms divergence" },
  cfl: { description: "Courant number" },
} as const satisfies FieldCatalog;

const COORDINATES = ["x", "y", "lon", "lat", "lev", "time", "cell_area", "bnds"];

/** Whether a user's own variable cannot have that name. */
export function isReserved(name: string): boolean {
  return (name in FIELDS && !(name in OPEN_TO_TRACERS)) || COORDINATES.includes(name);
}
