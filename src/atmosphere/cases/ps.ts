// Polvani, Scott and Thomas (2004, Mon. Wea. Rev. 132, 2539).

import { remembered } from "../../base/arrays.js";
import { cos, cosh, log, pow, sin, tan, tanh } from "../../base/math.js";
import { integrate } from "../../grid/gauss.js";
import { type Case, centred } from "./case.js";

const SCALE_HEIGHT = 7340;
/** The US Standard Atmosphere: (height in m, temperature in K). */
const STANDARD = [
  [0, 288.15],
  [11e3, 216.65],
  [20e3, 216.65],
  [32e3, 228.65],
  [47e3, 270.65],
  [51e3, 270.65],
  [71e3, 214.65],
  [80e3, 196.65],
];

function meanTemperature(z: number): number {
  const upper = STANDARD.findIndex(([height], i) => i > 0 && height > z);
  if (upper < 0) return STANDARD[STANDARD.length - 1][1];
  const [[z0, t0], [z1, t1]] = [STANDARD[upper - 1], STANDARD[upper]];
  return t0 + ((t1 - t0) * (z - z0)) / (z1 - z0);
}

function jetShape(lat: number): number {
  return lat > 0 ? 50 * pow(sin(Math.PI * sin(lat) ** 2), 3) : 0;
}

/** The jet's factor in log-pressure height, and its derivative. */
function jetProfile(z: number): { value: number; slope: number } {
  const t = tanh((z - 22e3) / 5e3);
  const taper = (1 - pow(t, 3)) / 2;
  const taperSlope = (-1.5 * t * t * (1 - t * t)) / 5e3;
  const wave = Math.PI / 30e3;
  return {
    value: taper * sin(wave * z),
    slope: taperSlope * sin(wave * z) + taper * wave * cos(wave * z),
  };
}

/** The integral of a function from the equator, less the global mean of that integral. */
function anomalyOfIntegral(integrand: (lat: number) => number): (lat: number) => number {
  const mean = integrate((lat) => (integrand(lat) * (1 - sin(lat))) / 2, 0, Math.PI / 2);
  return remembered((lat) => (lat > 0 ? integrate(integrand, 0, lat) : 0) - mean);
}

export const ps: Case = {
  aliases: "polvani lifecycle",
  description: "life cycle of a baroclinic wave (Polvani et al. 2004)",
  equations: "primitive",
  defaults: { ndays: 12, plev: 20, delorder: 2, planet: { radius: 6.371e6, gravity: 9.806 } },
  // The two choices with which Isca's result for a moving surface pressure is reproduced.
  defaultsOn: { hybrid: { diffusion: { wind: "plain" }, hybrid: { sample: "log-mean" } } },
  nu: () => ({ 2: 7e5, 4: 2.5e16 }),
  initial({ planet, case: options }) {
    const height = (p: number): number => SCALE_HEIGHT * log(planet.pressure / p);
    const onLevel = remembered((p) => ({ ...jetProfile(height(p)), mean: meanTemperature(height(p)) }));
    const shape = remembered(jetShape);
    const alongLongitude = remembered((lon) => cosh(3 * centred(lon)));
    const alongLatitude = remembered((lat) => cosh(6 * (lat - Math.PI / 4)));
    // Thermal wind: ∂T/∂φ = −(H/R)(a f + 2u tan φ) ∂u/∂z, in which latitude and height separate.
    const coriolis = anomalyOfIntegral((lat) => 2 * planet.rotation * planet.radius * sin(lat) * jetShape(lat));
    const curvature = anomalyOfIntegral((lat) => 2 * jetShape(lat) ** 2 * tan(lat));
    return {
      u: ({ lat, p }) => shape(lat) * onLevel(p).value,
      temp({ lon, lat, p }) {
        const { value, slope, mean } = onLevel(p);
        const balanced = (-SCALE_HEIGHT / planet.gasConstant) * slope * (coriolis(lat) + value * curvature(lat));
        const bump = 1 / (alongLongitude(lon) * alongLatitude(lat)) ** 2;
        return mean + balanced + options.perturbation * bump;
      },
    };
  },
};
