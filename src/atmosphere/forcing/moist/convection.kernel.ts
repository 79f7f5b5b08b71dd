import { exp, log } from "../../../kernels/functions.kernel.js";
import { type Int, type Lanes, max, min, points, type Row, scratchRow, unrolled } from "../../../kernels/language.js";
import { greatestAlong, greatestOfLatitudes } from "../../../kernels/rows.kernel.js";
import { type AirLevel, type Gas, saturationPressure } from "./air.kernel.js";

/** A parcel's `stage`. */
const SEARCHING = 0;
const BUOYANT = 1;
const STOPPED = 2;
/** K. A parcel that gets this cold before it is buoyant stops. */
const COLDEST = 160;
const NO_TOP = 1e6;

/** The rising parcel, at its condensation level or the last level above that. `ratio` is its saturation mixing ratio. */
export interface Parcel {
  readonly temp: Row;
  readonly p: Row;
  readonly logP: Row;
  readonly ratio: Row;
  /** ln p of the lifting condensation level. */
  readonly base: Row;
  readonly stage: Row;
  /** The highest level that convects. */
  readonly top: Row;
}

/** Its `dT` and `dq` are this scheme's own. */
export interface ConvectingLevel extends AirLevel {
  /** The parcel's temperature here, and 1 if the level takes part. */
  readonly parcel: Row;
  readonly isKept: Row;
}

/** Column integrals. `drying` and `warming` are Frierson's P_q and P_T, in kg/m²/s; `rest` is P_q down to the level in hand. */
export interface Sums {
  readonly drying: Row;
  readonly warming: Row;
  readonly rest: Row;
  readonly keptWarming: Row;
  readonly keptMass: Row;
  readonly isKept: Row;
}

function saturationRatio(temp: Lanes, p: Lanes, gas: Gas): Lanes {
  const e = saturationPressure(temp, gas);
  return (gas.epsilon * e) / (p - e);
}

/** dT/d ln p on a moist adiabat. */
function moistLapse(temp: Lanes, ratio: Lanes, gas: Gas): Lanes {
  const heating = (gas.latentHeat / gas.heatCapacity) * ratio;
  return ((gas.kappa * temp + heating) * temp * temp) / (temp * temp + (gas.latentHeat / gas.vapourConstant) * heating);
}

/** ln(T/T₀) at which a dry adiabat from T₀ saturates, by Newton's method. `dryness` is ln(e_s/e) at its start. */
function coolingToSaturation(temp: Lanes, dryness: Lanes, gas: Gas): Lanes {
  const slope = gas.latentHeat / gas.vapourConstant / temp;
  let cooling: Lanes = 0;
  for (const _ of unrolled(5)) {
    const growth = slope * exp(-cooling);
    cooling -= (dryness + slope - growth - cooling * (1 / gas.kappa)) / (growth - 1 / gas.kappa);
    cooling = max(-1.5, cooling);
  }
  return cooling;
}

export function startParcel(parcel: Parcel, air: ConvectingLevel, highestLogP: Row, gas: Gas): void {
  for (const i of points(air.temp)) {
    const temp = air.temp[i];
    const ratio = max(1e-30, air.q[i] / (1 - air.q[i]));
    const saturated = saturationRatio(temp, air.p[i], gas);
    const excess = max(0, ratio - saturated);
    const warmed =
      temp +
      excess /
        (gas.heatCapacity / gas.latentHeat + ((gas.latentHeat / gas.vapourConstant) * saturated) / (temp * temp));
    const dryness = max(0, log((saturated * (gas.epsilon + ratio)) / (ratio * (gas.epsilon + saturated))));
    const rise = max(highestLogP[i] - air.logP[i], coolingToSaturation(temp, dryness, gas) * (1 / gas.kappa));
    air.parcel[i] = warmed;
    parcel.temp[i] = warmed * exp(gas.kappa * rise);
    parcel.base[i] = air.logP[i] + rise;
    parcel.logP[i] = air.logP[i] + rise;
    parcel.p[i] = air.p[i] * exp(rise);
    parcel.ratio[i] = excess > 0 ? saturationRatio(warmed, air.p[i], gas) : ratio;
    parcel.stage[i] = air.q[i] > 0 ? SEARCHING : STOPPED;
    parcel.top[i] = NO_TOP;
  }
}

/** Along the moist adiabat to level k, by the midpoint rule. Returns more than 0 while any parcel may rise further. */
export function liftParcel(parcel: Parcel, air: ConvectingLevel, lowest: ConvectingLevel, k: number, gas: Gas): number {
  const lightness = 1 / gas.epsilon - 1;
  // Short loops let the processor overlap their points.
  const [temps, halfways, ratios] = [air.parcel, scratchRow(air.parcel), scratchRow(air.parcel)];
  const lifted = (i: Int, share: number, lapse: Lanes): Lanes =>
    max(50, parcel.temp[i] + share * (air.logP[i] - parcel.logP[i]) * lapse);
  for (const i of points(temps)) halfways[i] = lifted(i, 0.5, moistLapse(parcel.temp[i], parcel.ratio[i], gas));
  for (const i of points(temps)) ratios[i] = saturationRatio(halfways[i], 0.5 * (parcel.p[i] + air.p[i]), gas);
  for (const i of points(temps)) temps[i] = lifted(i, 1, moistLapse(halfways[i], ratios[i], gas));
  for (const i of points(temps)) ratios[i] = saturationRatio(temps[i], air.p[i], gas);
  for (const i of points(temps)) {
    const [halfway, temp, ratio] = [halfways[i], temps[i], ratios[i]];
    const buoyancy = temp * (1 + (lightness * ratio) / (1 + ratio)) - air.temp[i] * (1 + lightness * air.q[i]);
    const [before, isDry] = [parcel.stage[i], parcel.base[i] < air.logP[i]];
    const stops =
      before === STOPPED ||
      (before === SEARCHING && min(halfway, temp) < COLDEST) ||
      (before === BUOYANT && buoyancy < 0);
    const stage = isDry ? before : stops ? STOPPED : buoyancy < 0 ? SEARCHING : BUOYANT;
    parcel.temp[i] = isDry ? parcel.temp[i] : temp;
    parcel.ratio[i] = isDry ? parcel.ratio[i] : ratio;
    parcel.p[i] = isDry ? parcel.p[i] : air.p[i];
    parcel.logP[i] = isDry ? parcel.logP[i] : air.logP[i];
    parcel.top[i] = stage === BUOYANT ? k : parcel.top[i];
    parcel.stage[i] = stage;
  }
  if (greatestOfLatitudes(greatestAlong(temps, (i) => air.logP[i] - parcel.base[i])) > 0) {
    for (const i of points(temps))
      temps[i] =
        parcel.base[i] < air.logP[i] ? lowest.temp[i] * exp(gas.kappa * (air.logP[i] - lowest.logP[i])) : temps[i];
  }
  return greatestOfLatitudes(greatestAlong(parcel.stage, (i) => STOPPED - parcel.stage[i]));
}

export function relaxToParcel(
  sums: Sums,
  air: ConvectingLevel,
  top: Row,
  k: number,
  { rate, humidity }: Relaxation,
  gas: Gas,
): void {
  const saturation = scratchRow(top);
  for (const i of points(top)) saturation[i] = saturationPressure(air.parcel[i], gas);
  for (const i of points(top)) {
    const e = humidity * saturation[i];
    const reference = (gas.epsilon * e) / (air.p[i] - (1 - gas.epsilon) * e);
    const isAbove = top[i] > k;
    air.dT[i] = isAbove ? 0 : rate * (air.parcel[i] - air.temp[i]);
    air.dq[i] = isAbove ? 0 : rate * (reference - air.q[i]);
    sums.drying[i] -= air.mass[i] * air.dq[i];
    sums.warming[i] += air.mass[i] * air.dT[i] * (gas.heatCapacity / gas.latentHeat);
  }
}

export interface Relaxation {
  /** 1/s */
  readonly rate: number;
  readonly humidity: number;
}

/**
 * From the top down. Shallow convection lowers its top, by whole levels and a fraction of one, until
 * P_q = 0. `hasBelow` is 0 on the lowest level.
 */
export function chooseLevels(sums: Sums, air: ConvectingLevel, top: Row, k: number, hasBelow: number): void {
  for (const i of points(top)) {
    const moistening = air.mass[i] * air.dq[i];
    sums.rest[i] -= moistening;
    const below = hasBelow * (sums.drying[i] - sums.rest[i]);
    const inCloud = sums.drying[i] > 0 || sums.isKept[i] > 0 ? 1 : below > 0 ? below / moistening : 0;
    const share = top[i] <= k && sums.warming[i] > 0 ? inCloud : 0;
    const isKept = share > 0 ? 1 : sums.isKept[i];
    air.dT[i] *= share;
    air.dq[i] *= share;
    air.isKept[i] = isKept;
    sums.isKept[i] = isKept;
    sums.keptWarming[i] += air.mass[i] * air.dT[i];
    sums.keptMass[i] += air.mass[i] * isKept;
  }
}

function rainOf(sums: Sums, i: Int): Lanes {
  return max(0, min(sums.drying[i], sums.warming[i]));
}

/** Conserves enthalpy: where P_q > P_T the drying is scaled down, and otherwise the reference temperature is shifted. */
export function addConvection(dT: Row, dq: Row, sums: Sums, air: ConvectingLevel, gas: Gas): void {
  for (const i of points(dT)) {
    const rain = rainOf(sums, i);
    const shift = ((gas.latentHeat / gas.heatCapacity) * rain - sums.keptWarming[i]) / max(1e-30, sums.keptMass[i]);
    dT[i] += air.isKept[i] > 0 ? air.dT[i] + shift : 0;
    dq[i] += air.dq[i] * (rain > 0 ? rain / sums.drying[i] : 1);
  }
}

export function addConvectiveRain(all: Row, convective: Row, sums: Sums): void {
  for (const i of points(all)) {
    all[i] += rainOf(sums, i);
    convective[i] += rainOf(sums, i);
  }
}
