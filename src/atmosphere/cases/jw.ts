// Jablonowski and Williamson (2006, Q. J. R. Meteorol. Soc. 132, 2943).

import { cos, exp, pow, sin } from "../../base/math.js";
import { DEGREE, greatCircle } from "../../grid/grid.js";
import type { Context, InitialState } from "../fluid/experiment.js";
import { type Case, fourthOrderFromT42 } from "./case.js";

const angle = (eta: number): number => ((eta - 0.252) * Math.PI) / 2;
const jetSpeed = (eta: number): number => 35 * pow(cos(angle(eta)), 1.5);

function baroclinicJet({ planet, case: options }: Context): InitialState {
  const { radius, rotation, gravity, gasConstant, pressure } = planet;
  const curvature = (lat: number): number => 10 / 63 - 2 * pow(sin(lat), 6) * (cos(lat) ** 2 + 1 / 3);
  const coriolis = (lat: number): number =>
    radius * rotation * (1.6 * pow(cos(lat), 3) * (sin(lat) ** 2 + 2 / 3) - Math.PI / 4);
  return {
    u({ lon, lat, p }) {
      const bump = exp(-((10 * greatCircle(lon, lat, 20 * DEGREE, 40 * DEGREE)) ** 2));
      return jetSpeed(p / pressure) * sin(2 * lat) ** 2 + options.perturbation * bump;
    },
    temp({ lat, p }) {
      const eta = p / pressure;
      const mean = 288 * pow(eta, (0.005 * gasConstant) / gravity) + 4.8e5 * pow(Math.max(0, 0.2 - eta), 5);
      const shear = ((0.75 * 35 * Math.PI * eta) / gasConstant) * sin(angle(eta)) * Math.sqrt(cos(angle(eta)));
      return mean + shear * (2 * jetSpeed(eta) * curvature(lat) + coriolis(lat));
    },
    orography: ({ lat }) => (jetSpeed(1) * (jetSpeed(1) * curvature(lat) + coriolis(lat))) / gravity,
    ps: () => pressure,
  };
}

export const jw: Case = {
  aliases: "jablonowski jablonowskiwilliamson baroclinicwave",
  description: "a baroclinic wave under a moving surface pressure (Jablonowski and Williamson 2006)",
  equations: "hybrid",
  defaults: { ndays: 10, plev: 26, delorder: 4, planet: { radius: 6.371229e6, rotation: 7.29212e-5 } },
  nu: (truncation) => fourthOrderFromT42(1e16, truncation),
  initial: baroclinicJet,
};

export const jwSteady: Case = {
  ...jw,
  aliases: undefined,
  description: "the steady jet of jw, without its perturbation",
  defaults: { ...jw.defaults, ndays: 5, case: { perturbation: 0 } },
};
