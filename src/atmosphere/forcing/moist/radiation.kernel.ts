import { exp } from "../../../kernels/functions.kernel.js";
import { type Int, type Lanes, max, type PerLatitude, points, type Row } from "../../../kernels/language.js";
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

/** W/m²: the sunlight that the planet and the surface absorb, and the longwave at the surface and the top. */
export interface Fluxes {
  readonly absorbed: Row;
  readonly sunlight: Row;
  readonly down: Row;
  readonly up: Row;
  readonly outgoing: Row;
}

function fourthPower(x: Lanes): Lanes {
  return x * x * (x * x);
}

function skyAt(pressure: Lanes, sky: Sky, sine: PerLatitude): Lanes[] {
  const [p, sin2] = [pressure * (1 / sky.pressure), atLatitudes(sine) * atLatitudes(sine)];
  const depth =
    (sky.equatorDepth + (sky.poleDepth - sky.equatorDepth) * sin2) *
    (sky.linearShare * p + (1 - sky.linearShare) * fourthPower(p));
  return [depth, sky.sunlight * (1 + sky.contrast * (1 - 3 * sin2)) * exp(max(-60, -sky.absorption * fourthPower(p)))];
}

export function enterAtmosphere(beams: Beams, top: Fluxes, pressure: Row, sky: Sky, sine: PerLatitude): void {
  for (const i of points(pressure)) {
    const [depth, sunlight] = skyAt(pressure[i], sky, sine);
    beams.longwave[i] = 0;
    beams.depth[i] = depth;
    beams.sunlight[i] = sunlight;
    top.absorbed[i] = sunlight;
  }
}

/** Takes the longwave beam through a layer, and returns what the layer gains by it. */
function cross(beams: Beams, air: RadiatingLevel, i: Int): Lanes {
  const gain = (beams.longwave[i] - STEFAN_BOLTZMANN * fourthPower(air.temp[i])) * (1 - air.passed[i]);
  beams.longwave[i] -= gain;
  return gain;
}

export function radiateDown(heating: Row, beams: Beams, air: RadiatingLevel, sky: Sky, sine: PerLatitude): void {
  for (const i of points(air.temp)) {
    const [depth, sunlight] = skyAt(air.bottom[i], sky, sine);
    air.passed[i] = exp(max(-60, beams.depth[i] - depth));
    heating[i] += (cross(beams, air, i) + beams.sunlight[i] - sunlight) / (sky.heatCapacity * air.mass[i]);
    beams.depth[i] = depth;
    beams.sunlight[i] = sunlight;
  }
}

export function meetSurface(beams: Beams, fluxes: Fluxes, temp: Row, sky: Sky): void {
  for (const i of points(temp)) {
    fluxes.sunlight[i] = (1 - sky.albedo) * beams.sunlight[i];
    fluxes.absorbed[i] -= sky.albedo * beams.sunlight[i];
    fluxes.down[i] = beams.longwave[i];
    fluxes.up[i] = STEFAN_BOLTZMANN * fourthPower(temp[i]);
    beams.longwave[i] = fluxes.up[i];
  }
}

export function radiateUp(heating: Row, beams: Beams, air: RadiatingLevel, sky: Sky): void {
  for (const i of points(air.temp)) heating[i] += cross(beams, air, i) / (sky.heatCapacity * air.mass[i]);
}

export interface Balance {
  readonly net: Row;
  /** As this scheme left it. */
  readonly own: Row;
}

/** The surface emits at its present temperature. What that adds to the fluxes of an earlier step goes to space. */
export function addFluxes(out: Fluxes, balance: Balance, fluxes: Fluxes, temp: Row): void {
  for (const i of points(temp)) {
    const emitted = STEFAN_BOLTZMANN * fourthPower(temp[i]);
    out.absorbed[i] += fluxes.absorbed[i];
    out.sunlight[i] += fluxes.sunlight[i];
    out.down[i] += fluxes.down[i];
    out.up[i] += emitted;
    out.outgoing[i] += fluxes.outgoing[i] + (emitted - fluxes.up[i]);
    balance.net[i] = out.absorbed[i] - out.outgoing[i];
    balance.own[i] = balance.net[i];
  }
}

/** The balance follows what a module has added to its two parts, unless the module has changed the balance too. */
export function closeBalance({ net, own }: Balance, { absorbed, outgoing }: Fluxes): void {
  for (const i of points(net)) net[i] = net[i] === own[i] ? absorbed[i] - outgoing[i] : net[i];
}
