import { TRANSPORTS } from "../../diagnostics/climate.js";
import { covariance, type Measured, type ZonalStatistics } from "../../diagnostics/zonal.js";
import { TRANSFORMED_MEAN } from "./transformed-mean.js";

/** Ψ = (2π a cos φ / g) ∫ [v] dp from the top, at the middle of each layer. */
const overturning: Measured["measure"] = (view, moments) => {
  const { levels, planet } = view.fluid.core;
  const [v, density] = [view.field("v"), view.field("density")];
  const above: number[] = [];
  return (k) => {
    const fluxes = moments.zonal(v()[k], density()[k]);
    return view.band.latitudes.map(({ ring }, place) => {
      const own = (fluxes[place] * 2 * Math.PI * planet.radius * ring.cosLat * levels.thickness(k)) / planet.gravity;
      above[place] = (k > 0 ? above[place] : 0) + own;
      return above[place] - own / 2;
    });
  };
};

export const columnStatistics: ZonalStatistics = {
  eddy_heat_flux: {
    units: "K m s-1",
    description: "eddy heat flux v'T'",
    isSigned: true,
    usualIn: "mean",
    measure: covariance("v", "temp"),
  },
  temp_variance: {
    units: "K2",
    description: "eddy temperature variance",
    usualIn: "mean",
    measure: covariance("temp", "temp"),
  },
  overturning: {
    units: "kg s-1",
    description: "overturning streamfunction",
    aliases: "hadley ferrel massstreamfunction",
    isSigned: true,
    usualIn: "mean",
    measure: overturning,
  },
  ...TRANSFORMED_MEAN,
  ...TRANSPORTS,
};
