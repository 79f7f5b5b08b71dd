// What the moist schemes share: the column's geometry, the gas, and the variables by which they talk to each other.

import { badInput } from "../../../base/errors.js";
import type { Row } from "../../../kernels/language.js";
import type { Objection } from "../../../settings/traits.js";
import type { Sphere } from "../../../transforms/sphere.js";
import { setsWhere } from "../../equations/catalog.js";
import type { Declared } from "../../fluid/experiment.js";
import type { Fluid } from "../../fluid/fluid.js";
import type { ForcingContext } from "../component.js";
import type { BandContext } from "../physics/band-physics.js";
import type { WindLevel } from "./friction.kernel.js";
import type * as Kernels from "./geometry.kernel.js";
import type { Gas } from "./water.kernel.js";

export function gasOf({ planet: { gravity, gasConstant, kappa } }: BandContext): Gas {
  const vapourConstant = 461.5;
  return {
    gravity,
    gasConstant,
    kappa,
    heatCapacity: gasConstant / kappa,
    vapourConstant,
    latentHeat: 2.5e6,
    epsilon: gasConstant / vapourConstant,
  };
}

/** A new row for each name. */
export function rowsNamed<Name extends string>(sphere: Sphere, ...names: Name[]): Record<Name, Row> {
  const rows = sphere.newRows(names.length);
  return Object.fromEntries(names.map((name, index) => [name, rows[index]])) as Record<Name, Row>;
}

export interface Geometry {
  /** From the top down. */
  readonly layers: readonly Kernels.Layer[];
  readonly interfaces: readonly Kernels.Interface[];
  compute(): void;
}

export function geometry(context: BandContext): Geometry {
  const { sphere, state } = context;
  const [kernels, gas, [logPressure]] = [sphere.arena.kernels<typeof Kernels>(), gasOf(context), sphere.newRows(1)];
  const layers = state.temp.map(() => rowsNamed(sphere, "p", "logP", "z", "mass"));
  const interfaces = state.pHalf.map((p) => ({ p, ...rowsNamed(sphere, "z") }));
  const compute = (): void => {
    kernels.startAtGround(logPressure, interfaces[layers.length]);
    for (let k = layers.length - 1; k >= 0; k--)
      kernels.riseThroughLayer(layers[k], interfaces[k], interfaces[k + 1], logPressure, state.temp[k], gas);
  };
  return { layers, interfaces, compute };
}

export function windLevels({ state, rate }: BandContext): WindLevel[] {
  return state.u.map((u, k) => ({ u, v: state.v[k], du: rate.u[k], dv: rate.v[k], dT: rate.temp[k] }));
}

export function surfaceTemperature({ surface }: BandContext): Row {
  return (
    surface.surface_temperature ??
    badInput(
      "radiation and the surface layer need a surface. Turn on forcing.slab, or declare the surface field surface_temperature in a module's physics.",
    )
  );
}

export function needsColumns(
  section: string,
  { equations, settings }: ForcingContext,
  needsWater = false,
): Objection[] {
  return [
    {
      key: `forcing.${section}`,
      cause: !equations.has.pressure && `it needs ${setsWhere(({ has }) => has.pressure)}.`,
    },
    {
      key: `forcing.${section}`,
      cause:
        needsWater &&
        !settings.tracers.humidity?.positive &&
        "it needs water. Give the tracer humidity, with a value and positive = true.",
    },
  ];
}

export function describeHumidity({ tracers }: Fluid): void {
  for (const tracer of tracers.filter(({ name }) => name === "humidity"))
    tracer.about = { units: "kg kg-1", description: "specific humidity", standardName: "specific_humidity" };
}

const flux = (units: string, description: string, standardName: string): Declared & { average: true } => ({
  units,
  description,
  standardName,
  average: true,
});
const water = (description: string, standardName: string) => flux("kg m-2 s-1", description, standardName);
const heat = (description: string, standardName: string) => flux("W m-2", description, standardName);
const inner = (units: string, description: string): Declared => ({ units, description, quiet: true });

const VARIABLES = {
  precipitation: water("precipitation", "precipitation_flux"),
  convective_precipitation: water("convective precipitation", "convective_precipitation_flux"),
  evaporation: water("evaporation", "water_evapotranspiration_flux"),
  sensible_heat: heat("sensible heat flux", "surface_upward_sensible_heat_flux"),
  latent_heat: heat("latent heat flux", "surface_upward_latent_heat_flux"),
  absorbed_sunlight: heat("sunlight absorbed by the planet", "toa_net_downward_shortwave_flux"),
  outgoing_longwave: heat("outgoing longwave radiation", "toa_outgoing_longwave_flux"),
  toa_balance: heat("net radiation at the top", "net_downward_radiative_flux_at_top_of_atmosphere_model"),
  surface_sunlight: heat("sunlight absorbed by the surface", "surface_net_downward_shortwave_flux"),
  surface_longwave_down: heat("longwave radiation to the surface", "surface_downwelling_longwave_flux_in_air"),
  surface_longwave_up: heat("longwave radiation from the surface", "surface_upwelling_longwave_flux_in_air"),
  relative_humidity: { units: "1", description: "relative humidity", standardName: "relative_humidity" },
  boundary_layer_height: {
    ...inner("m", "height of the boundary layer"),
    standardName: "atmosphere_boundary_layer_thickness",
  },
  friction_velocity: inner("m s-1", "friction velocity"),
  buoyancy_scale: inner("m s-2", "buoyancy scale of the surface layer"),
  momentum_exchange: inner("kg m-2 s-1", "density times wind speed times the drag coefficient"),
  heat_exchange: inner("kg m-2 s-1", "the same for heat and water"),
  momentum_conductance: inner("kg m-2 s-1", "conductance for momentum to the layer below"),
  heat_conductance: inner("kg m-2 s-1", "conductance for heat and water to the layer below"),
  slab_response: inner("K m2 W-1", "warming of the surface in a step, for a unit flux"),
};

/** Every scheme that reads or writes a variable declares it. One that none writes is zero. */
export function declare(...names: (keyof typeof VARIABLES)[]): Record<string, Declared> {
  return Object.fromEntries(names.map((name) => [name, VARIABLES[name]]));
}
