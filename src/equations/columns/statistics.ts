import { Moments } from "../../diagnostics/moments.js";
import type { ZonalStatistic } from "../../diagnostics/zonal.js";
import type { GridView } from "../../fluid/view.js";

/** Ψ = (2π a cos φ / g) ∫ [v] dp from the top, at the middle of each layer. */
function overturning(view: GridView, moments: Moments): ZonalStatistic {
  const { levels, planet } = view.fluid.core;
  const [v, density] = [view.field("v"), view.field("density")];
  const above: number[] = [];
  return {
    name: "overturning",
    units: "kg s-1",
    description: "overturning streamfunction",
    onLevel(k) {
      const fluxes = moments.zonal(v()[k], density()[k]);
      return view.band.latitudes.map(({ ring }, place) => {
        const own = (fluxes[place] * 2 * Math.PI * planet.radius * ring.cosLat * levels.thickness(k)) / planet.gravity;
        above[place] = (k > 0 ? above[place] : 0) + own;
        return above[place] - own / 2;
      });
    },
  };
}

export function columnStatistics(view: GridView): ZonalStatistic[] {
  const moments = new Moments(view);
  const [v, temp] = [moments.eddy("v"), moments.eddy("temp")];
  return [
    {
      name: "eddy_heat_flux",
      units: "K m s-1",
      description: "eddy heat flux v'T'",
      onLevel: (k) => moments.zonal(v()[k], temp()[k]),
    },
    {
      name: "temp_variance",
      units: "K2",
      description: "eddy temperature variance",
      onLevel: (k) => moments.zonal(temp()[k], temp()[k]),
    },
    overturning(view, moments),
  ];
}
