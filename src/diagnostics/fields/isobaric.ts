// Fields on fixed pressures. Between levels they are linear in ln p, and beyond the end levels they keep their values,
// but for those that the hydrostatic equation ties together: temperature, potential temperature and geopotential.

import { exp, expm1, log, pow } from "../../base/math.js";
import type { GridView, Rows } from "../view.js";

/** d ln T / d ln p over κ is at most this under the lowest level: 6.5 K/km on Earth, as in the reanalyses. */
const STEEPEST_LAPSE = 2 / 3;

/** Where a pressure lies in one column of air. */
class Position {
  /** Between the levels `upper` and `upper` + 1, which are `span` apart in ln p, at this fraction of the way. */
  upper = 0;
  span = Number.NaN;
  weight = Number.NaN;
  /** ln p less that of the nearer end level, beyond the levels; else 0. */
  beyond = Number.NaN;

  constructor(private readonly levels: Rows) {}

  find(pressure: number, i: number): this {
    const p = this.levels();
    this.upper = 0;
    while (this.upper < p.length - 2 && p[this.upper + 1][i] < pressure) this.upper++;
    const distance = log(pressure / p[this.upper][i]);
    this.span = log(p[this.upper + 1][i] / p[this.upper][i]);
    this.weight = Math.min(1, Math.max(0, distance / this.span));
    this.beyond = distance < 0 ? distance : Math.max(0, distance - this.span);
    return this;
  }

  linear(field: readonly Float64Array[], i: number): number {
    return field[this.upper][i] + this.weight * (field[this.upper + 1][i] - field[this.upper][i]);
  }
}

type Interpolation = (at: Position, i: number, pressure: number) => number;

/** Isothermal above the top level, and with the lapse rate of the lowest two below those. */
function hydrostatic(view: GridView, name: "temp" | "theta" | "geopotential"): Interpolation {
  const { gasConstant, kappa, pressure: reference } = view.model.core.planet;
  const temp = view.field("temp");
  const lapse = ({ upper, span, beyond }: Position, i: number): number =>
    beyond > 0 ? Math.min(STEEPEST_LAPSE * kappa, Math.max(0, log(temp()[upper + 1][i] / temp()[upper][i]) / span)) : 0;
  const temperature: Interpolation = (at, i) => at.linear(temp(), i) * exp(lapse(at, i) * at.beyond);
  if (name === "temp") return temperature;
  if (name === "theta") return (at, i, pressure) => temperature(at, i, pressure) * pow(reference / pressure, kappa);
  const geopotential = view.field(name);
  return (at, i) => {
    const warming = temp()[at.upper + 1][i] - temp()[at.upper][i];
    const sag = (warming * at.span * at.weight * (1 - at.weight)) / 2;
    const power = lapse(at, i);
    const extension = at.linear(temp(), i) * (power > 0 ? expm1(power * at.beyond) / power : at.beyond);
    return at.linear(geopotential(), i) + gasConstant * (sag - extension);
  };
}

function interpolationOf(view: GridView, name: string): Interpolation {
  if (name === "temp" || name === "theta" || name === "geopotential") return hydrostatic(view, name);
  const field = view.field(name);
  return (at, i) => at.linear(field(), i);
}

/** Pressures are in Pa. Points under the ground get the value `underground`, if one is given. */
export function onPressures(view: GridView, name: string, pressures: readonly number[], underground?: number): Rows {
  const position = new Position(view.field("pressure"));
  const interpolate = interpolationOf(view, name);
  const surface = view.recipes.ps ? view.field("ps") : view.uniform([view.model.core.levels.surface]);
  return view.derived(pressures.length, (out) => {
    const [ps] = surface();
    pressures.forEach((pressure, row) => {
      for (let i = 0; i < ps.length; i++) {
        // The margin keeps the round-off of a flat surface out of the mask.
        const isMissing = underground !== undefined && pressure > ps[i] * (1 + 1e-9);
        out[row][i] = isMissing ? underground : interpolate(position.find(pressure, i), i, pressure);
      }
    });
  });
}
