// The transformed Eulerian mean on pressure surfaces, with CMIP's names and scalings (Gerber and Manzini 2016,
// Geosci. Model Dev. 9, 3413). With D(x) = ∂(x cos φ)/∂φ / (a cos φ):
//
//   ψ = [v′θ′] / ∂[θ]/∂p          v* = [v] − ∂ψ/∂p          ω* = [ω] + D(ψ)
//   F_φ = a cos φ (ψ ∂[u]/∂p − [u′v′])          F_p = a cos φ ((f − D[u]) ψ − [u′ω′])

import { cos, sin } from "../../../base/math.js";
import type { Planet } from "../../../grid/planet.js";
import { onPressures } from "../../diagnostics/interpolation.js";
import { alongPressure, meridionalDivergence } from "../../diagnostics/section-calculus.js";
import {
  type CrossSection,
  covariance,
  type Derived,
  type Measured,
  type ZonalStatistics,
} from "../../diagnostics/zonal.js";
import { FIELDS } from "../../fluid/field-catalog.js";
import type { GridView, Rows } from "../../fluid/view.js";

/** ψ has no meaning in neutral air, and must not be infinite there. K/Pa, a few thousandths of the usual. */
const LEAST_STABILITY = 1e-6;

/** At the levels' usual pressures. */
function isobaric(view: GridView, name: string): Rows {
  const { core, equations } = view.fluid;
  if (!equations.surface) return view.field(name);
  return view.once(`isobaric ${name}`, () =>
    onPressures(
      view,
      name,
      core.levels.map((k) => core.levels.full(k)),
    ),
  );
}

function mean(name: "u" | "v" | "omega" | "theta"): Measured {
  const { units, description } = FIELDS[name];
  const measure: Measured["measure"] = (view, moments) => {
    const rows = isobaric(view, name);
    return (k) => moments.zonal(rows()[k]);
  };
  return { units, description: `${description}, on pressure surfaces`, measure };
}

function flux(a: string, b: string, units: string, description: string): Measured {
  return { units, description: `${description}, on pressure surfaces`, measure: covariance(a, b, isobaric) };
}

const ISOBARIC = {
  ua: mean("u"),
  va: mean("v"),
  wap: mean("omega"),
  thetaa: mean("theta"),
  eddy_uv: flux("u", "v", "m2 s-2", "eddy flux u'v'"),
  eddy_vtheta: flux("v", "theta", "K m s-1", "eddy flux v'θ'"),
  eddy_uomega: flux("u", "omega", "Pa m s-2", "eddy flux u'ω'"),
};

/** H and p_r: CMIP's on Earth, and in proportion elsewhere. */
function scalesOf({ gasConstant, gravity, pressure }: Planet): { height: number; pressure: number } {
  const ratio = gasConstant / gravity / 29.27;
  return { height: 7000 * (Math.abs(ratio - 1) < 0.01 ? 1 : ratio), pressure: 1.01325 * pressure };
}

function transformed([u, v, omega, theta, uv, vTheta, uOmega]: readonly CrossSection[], { fluid, sphere }: GridView) {
  const { levels, planet } = fluid.core;
  const { latitudes } = sphere.grid;
  const { height, pressure } = scalesOf(planet);
  const p = levels.map((k) => levels.full(k));
  const arm = latitudes.map((lat) => planet.radius * cos(lat));
  const coriolis = latitudes.map((lat) => 2 * planet.rotation * sin(lat));
  const each = (value: (k: number, j: number) => number): CrossSection =>
    p.map((_, k) => arm.map((_, j) => value(k, j)));
  const across = (section: CrossSection): CrossSection => meridionalDivergence(section, latitudes, planet.radius);

  const [stability, shear, curl] = [alongPressure(theta, p), alongPressure(u, p), across(u)];
  const psi = each(
    (k, j) => vTheta[k][j] / (Math.abs(stability[k][j]) < LEAST_STABILITY ? -LEAST_STABILITY : stability[k][j]),
  );
  const north = each((k, j) => arm[j] * (psi[k][j] * shear[k][j] - uv[k][j]));
  const down = each((k, j) => arm[j] * ((coriolis[j] - curl[k][j]) * psi[k][j] - uOmega[k][j]));
  const [spreading, sinking, psiShear, psiAcross] = [
    across(north),
    alongPressure(down, p),
    alongPressure(psi, p),
    across(psi),
  ];
  const above = arm.map(() => 0);
  return {
    epfy: each((k, j) => (north[k][j] * p[k]) / pressure),
    epfz: each((k, j) => (-down[k][j] * height) / pressure),
    utendepfd: each((k, j) => (spreading[k][j] + sinking[k][j]) / arm[j]),
    vtem: each((k, j) => v[k][j] - psiShear[k][j]),
    wtem: each((k, j) => (-(omega[k][j] + psiAcross[k][j]) * height) / p[k]),
    psitem: each((k, j) => {
      const own = v[k][j] * levels.thickness(k);
      above[j] += own;
      return (2 * Math.PI * arm[j] * (above[j] - own / 2 - psi[k][j])) / planet.gravity;
    }),
  };
}

function derived(
  name: keyof ReturnType<typeof transformed>,
  units: string,
  description: string,
  standardName?: string,
): ZonalStatistics {
  const derive: Derived["derive"] = (sections, view) => transformed(sections, view)[name];
  const attributes: Derived["attributes"] = ({ fluid }) => ({ scale_height: [scalesOf(fluid.core.planet).height] });
  const howToRecord = "--kind zonal needs it in the job's output.zonal_variables, and --kind mean in mean.variables.";
  const about = { units, description, standardName, isSigned: true, howToRecord };
  return { [name]: { ...about, attributes, from: Object.values(ISOBARIC), derive } };
}

export const TRANSFORMED_MEAN: ZonalStatistics = {
  ...ISOBARIC,
  ...derived("epfy", "m3 s-2", "northward Eliassen-Palm flux", "northward_eliassen_palm_flux_in_air"),
  ...derived("epfz", "m3 s-2", "upward Eliassen-Palm flux", "upward_eliassen_palm_flux_in_air"),
  ...derived(
    "utendepfd",
    "m s-2",
    "acceleration by the Eliassen-Palm flux",
    "tendency_of_eastward_wind_due_to_eliassen_palm_flux_divergence",
  ),
  ...derived("vtem", "m s-1", "residual northward wind", "northward_transformed_eulerian_mean_air_velocity"),
  ...derived("wtem", "m s-1", "residual upward wind", "upward_transformed_eulerian_mean_air_velocity"),
  ...derived(
    "psitem",
    "kg s-1",
    "residual streamfunction",
    "atmosphere_transformed_eulerian_mean_meridional_overturning_mass_streamfunction",
  ),
};
