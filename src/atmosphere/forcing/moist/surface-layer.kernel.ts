import { atan, exp, log } from "../../../kernels/functions.kernel.js";
import {
  type Int,
  type Lanes,
  max,
  min,
  points,
  type Row,
  range,
  scratchRow,
  sqrt,
} from "../../../kernels/language.js";
import type { AirLevel, Gas } from "./air.kernel.js";
import { KARMAN, phiAt, type Similarity } from "./similarity.kernel.js";

/** At this bulk Richardson number the turbulence has died. */
const CRITICAL_RICHARDSON = 1.9;
/** √(10⁻⁵) */
const LEAST_COEFFICIENT = 0.0031622776601683794;

export interface SurfaceExchange {
  readonly velocity: Row;
  readonly buoyancy: Row;
  readonly momentum: Row;
  readonly heat: Row;
}

/** F = ∫ Φ dζ/ζ from the roughness length to the level, and ζ dF/dζ. `ratio` is of those two heights. */
function integrals(zeta: Lanes, ratio: Lanes, neutral: Lanes): Similarity[] {
  const low = zeta * ratio;
  const [high, base] = [phiAt(zeta), phiAt(low)];
  const [y, y0] = [1 / high.momentum, 1 / base.momentum];
  const squares = (1 + y * y) / (1 + y0 * y0);
  const first = log(zeta < 0 ? squares : (1 + zeta) / (1 + low));
  const stable = neutral + 4.5 * first + 0.5 * (zeta - low);
  const unstable = neutral + 2 * atan((y - y0) / (1 + y * y0)) - 2 * log((1 + y) / (1 + y0)) - first;
  return [
    { momentum: zeta < 0 ? unstable : stable, heat: zeta < 0 ? neutral - 2 * first : stable },
    { momentum: high.momentum - base.momentum, heat: high.heat - base.heat },
  ];
}

/** One step of Newton's method for Ri = ζ F_h/F_m². */
function improved(zeta: Lanes, richardson: Lanes, ratio: Lanes, neutral: Lanes): Lanes {
  const [f, slope] = integrals(zeta, ratio, neutral);
  const residual = zeta * f.heat - richardson * f.momentum * f.momentum;
  return zeta - residual / (f.heat + slope.heat - (2 * f.heat * slope.momentum) / f.momentum);
}

export function exchangeCoefficients(
  out: SurfaceExchange,
  air: AirLevel,
  ps: Row,
  surface: Row,
  roughness: Row,
  gas: Gas,
): void {
  // Short loops let the processor overlap their points.
  const [zetas, richardsons, neutrals] = [scratchRow(ps), scratchRow(ps), scratchRow(ps)];
  const squaredSpeed = (i: Int): Lanes => air.u[i] * air.u[i] + air.v[i] * air.v[i];
  const ratio = (i: Int): Lanes => min(0.5, roughness[i] / air.z[i]);
  for (const i of points(ps)) {
    const theta = air.temp[i] * exp(gas.kappa * (log(ps[i]) - air.logP[i]));
    out.buoyancy[i] = gas.gravity * (1 - theta / surface[i]);
    richardsons[i] = min(CRITICAL_RICHARDSON, (-air.z[i] * out.buoyancy[i]) / (squaredSpeed(i) + 1e-4));
    neutrals[i] = -log(ratio(i));
    zetas[i] = (richardsons[i] * neutrals[i]) / (1 - 0.5 * max(0, richardsons[i]));
  }
  for (const _ of range(0, 5))
    for (const i of points(ps)) zetas[i] = improved(zetas[i], richardsons[i], ratio(i), neutrals[i]);
  for (const i of points(ps)) {
    const [speed2, buoyancy, richardson] = [squaredSpeed(i), out.buoyancy[i], richardsons[i]];
    const [f] = integrals(zetas[i], ratio(i), neutrals[i]);
    const [drag, transfer] = [f.momentum, f.heat].map((integral) =>
      richardson < CRITICAL_RICHARDSON ? max(LEAST_COEFFICIENT, KARMAN / integral) : LEAST_COEFFICIENT,
    );
    const velocity = drag * sqrt(speed2);
    const density = air.p[i] / (gas.gasConstant * air.temp[i]);
    out.velocity[i] = velocity;
    out.buoyancy[i] = transfer * buoyancy;
    out.momentum[i] = density * drag * velocity;
    out.heat[i] = density * transfer * velocity;
  }
}
