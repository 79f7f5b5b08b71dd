import { exp } from "../../../kernels/functions.kernel.js";
import { abs, type Int, type Lanes, max, type PerLatitude, points, type Row } from "../../../kernels/language.js";
import { atLatitudes } from "../../../kernels/rows.kernel.js";
import type { AirLevel } from "./air.kernel.js";

const STEFAN_BOLTZMANN = 5.6734e-8;

/** radiation.ts has their meanings. */
export interface Sky {
  readonly equatorDepth: number;
  readonly poleDepth: number;
  readonly linearShare: number;
  readonly sunlight: number;
  readonly contrast: number;
  readonly absorption: number;
  readonly albedo: number;
  readonly pressure: number;
  readonly heatCapacity: number;
}

/** At the interface in hand: W/m², and the longwave depth from space. */
export interface Beams {
  readonly longwave: Row;
  readonly sunlight: Row;
  readonly depth: Row;
}

export interface RadiatingLevel extends AirLevel {
  /** The pressure at its bottom, and its longwave transmissivity. */
  readonly bottom: Row;
  readonly passed: Row;
}

export interface Top {
  readonly absorbed: Row;
  readonly outgoing: Row;
  readonly balance: Row;
  /** The balance as this scheme left it. */
  readonly ownBalance: Row;
}

export interface RadiatingSurface {
  readonly temp: Row;
  readonly sunlight: Row;
  readonly down: Row;
  readonly up: Row;
}

function fourthPower(x: Lanes): Lanes {
  return x * x * (x * x);
}

function skyAt(pressure: Lanes, sky: Sky, sine: PerLatitude): Lanes[] {
  const [p, sin2] = [pressure * (1 / sky.pressure), atLatitudes(sine) * atLatitudes(sine)];
  const depth =
    (sky.equatorDepth + (sky.poleDepth - sky.equatorDepth) * sin2) *
    (sky.linearShare * p + (1 - sky.linearShare) * fourthPower(p));
  return [depth, sky.sunlight * (1 + sky.contrast * (1 - 3 * sin2)) * exp(max(-600, -sky.absorption * fourthPower(p)))];
}

export function enterAtmosphere(beams: Beams, top: Top, pressure: Row, sky: Sky, sine: PerLatitude): void {
  for (const i of points(pressure)) {
    const [depth, sunlight] = skyAt(pressure[i], sky, sine);
    beams.longwave[i] = 0;
    beams.depth[i] = depth;
    beams.sunlight[i] = sunlight;
    top.absorbed[i] += sunlight;
  }
}

/** Takes the longwave beam through a layer, and returns what the layer gains by it. */
function cross(beams: Beams, air: RadiatingLevel, i: Int): Lanes {
  const gain = (beams.longwave[i] - STEFAN_BOLTZMANN * fourthPower(air.temp[i])) * (1 - air.passed[i]);
  beams.longwave[i] -= gain;
  return gain;
}

export function radiateDown(beams: Beams, air: RadiatingLevel, sky: Sky, sine: PerLatitude): void {
  for (const i of points(air.temp)) {
    const [depth, sunlight] = skyAt(air.bottom[i], sky, sine);
    air.passed[i] = exp(max(-600, beams.depth[i] - depth));
    air.dT[i] += (cross(beams, air, i) + beams.sunlight[i] - sunlight) / (sky.heatCapacity * air.mass[i]);
    beams.depth[i] = depth;
    beams.sunlight[i] = sunlight;
  }
}

export function meetSurface(beams: Beams, surface: RadiatingSurface, top: Top, sky: Sky): void {
  for (const i of points(surface.temp)) {
    const emitted = STEFAN_BOLTZMANN * fourthPower(surface.temp[i]);
    surface.sunlight[i] += (1 - sky.albedo) * beams.sunlight[i];
    top.absorbed[i] -= sky.albedo * beams.sunlight[i];
    surface.down[i] += beams.longwave[i];
    surface.up[i] += emitted;
    beams.longwave[i] = emitted;
  }
}

export function radiateUp(beams: Beams, air: RadiatingLevel, sky: Sky): void {
  for (const i of points(air.temp)) air.dT[i] += cross(beams, air, i) / (sky.heatCapacity * air.mass[i]);
}

export function leaveAtmosphere(beams: Beams, top: Top): void {
  for (const i of points(top.outgoing)) {
    top.outgoing[i] += beams.longwave[i];
    top.balance[i] = top.absorbed[i] - top.outgoing[i];
    top.ownBalance[i] = top.balance[i];
  }
}

/** The balance follows what a module has added to its two parts, unless the module has changed the balance too. */
export function closeBalance(top: Top): void {
  for (const i of points(top.balance))
    top.balance[i] = abs(top.balance[i] - top.ownBalance[i]) > 0 ? top.balance[i] : top.absorbed[i] - top.outgoing[i];
}
