import { type Int, type Lanes, max, min, points, type Row } from "../../../kernels/language.js";
import { greatestAlong, greatestOfLatitudes } from "../../../kernels/rows.kernel.js";
import type { AirLevel, Gas, Interface } from "./air.kernel.js";
import { KARMAN, phiAt } from "./similarity.kernel.js";

/** The upward search for the top. `richardson` is that of the level below, and `energy` the lowest level's static energy. */
export interface TopSearch {
  readonly height: Row;
  readonly isOpen: Row;
  readonly richardson: Row;
  readonly energy: Row;
}

/** The dry static energy over c_p, of the state that the rates so far would give. */
function staticEnergy(air: AirLevel, i: Int, span: number, gas: Gas): Lanes {
  return air.temp[i] + span * air.dT[i] + (gas.gravity / gas.heatCapacity) * air.z[i];
}

export function startSearch(search: TopSearch, air: AirLevel, span: number, gas: Gas): void {
  for (const i of points(air.z)) {
    search.height[i] = air.z[i];
    search.isOpen[i] = 1;
    search.richardson[i] = 0;
    search.energy[i] = staticEnergy(air, i, span, gas);
  }
}

/** Returns more than 0 while any column has not found its top. */
export function searchForTop(
  search: TopSearch,
  air: AirLevel,
  zBelow: Row,
  critical: number,
  span: number,
  gas: Gas,
): number {
  for (const i of points(air.z)) {
    const [u, v] = [air.u[i] + span * air.du[i], air.v[i] + span * air.dv[i]];
    const richardson =
      (gas.gravity * air.z[i] * (staticEnergy(air, i, span, gas) - search.energy[i])) /
      (search.energy[i] * (u * u + v * v + 1e-4));
    const crossing =
      zBelow[i] + ((air.z[i] - zBelow[i]) * (critical - search.richardson[i])) / (richardson - search.richardson[i]);
    const isFound = richardson > critical && search.isOpen[i] > 0;
    search.height[i] = isFound ? crossing : search.height[i];
    search.isOpen[i] = isFound ? 0 : search.isOpen[i];
    search.richardson[i] = richardson;
  }
  return greatestOfLatitudes(greatestAlong(air.z, (i) => search.isOpen[i]));
}

export interface Scales {
  readonly height: Row;
  readonly velocity: Row;
  readonly buoyancy: Row;
}

export interface Conductances {
  readonly momentum: Row;
  readonly heat: Row;
}

/** ρK/Δz at the interface between two levels. */
export function addConductances(
  out: Conductances,
  at: Interface,
  above: AirLevel,
  below: AirLevel,
  scales: Scales,
  surfaceShare: number,
  gas: Gas,
): void {
  for (const i of points(at.z)) {
    const [z, top, velocity] = [at.z[i], scales.height[i], max(1e-10, scales.velocity[i])];
    const inner = surfaceShare * top;
    const phi = phiAt((-KARMAN * scales.buoyancy[i] * min(z, inner)) / (velocity * velocity));
    const taper = min(1, max(0, (top - z) / (top - inner)));
    const density = at.p[i] / (0.5 * gas.gasConstant * (above.temp[i] + below.temp[i]));
    const neutral = (density * KARMAN * velocity * z * taper * taper) / (above.z[i] - below.z[i]);
    out.momentum[i] += neutral / phi.momentum;
    out.heat[i] += neutral / phi.heat;
  }
}
