// A forcing that is linear in the state: out += source − rate × old.

import {
  type Doubles,
  floor,
  type Int,
  type Ints,
  max,
  min,
  type PerLatitude,
  points,
  type Row,
} from "../kernels/language.js";
import { atLatitudes, entryPairs, notePlace } from "../kernels/rows.kernel.js";

export function addLinear(out: Row, old: Row, source: Row, rate: Row): void {
  for (const i of points(out)) out[i] += source[i] - rate[i] * old[i];
}

export function addZonalLinear(out: Row, old: Row, source: PerLatitude, rate: PerLatitude): void {
  const [zonalSource, zonalRate] = [atLatitudes(source), atLatitudes(rate)];
  for (const i of points(out)) out[i] += zonalSource - zonalRate * old[i];
}

/** Tables have (source, rate) at the surface pressures (1, 2, ... `nodes`) × `spacing`, and latitudes `stride` apart. */
export interface Nodes {
  readonly nodes: number;
  readonly spacing: number;
  readonly stride: Int;
  /** For each point: the node under its surface pressure, and how far it is to the next. */
  readonly places: Ints;
  readonly fractions: Row;
}

export function locatePressures({ nodes, spacing, stride, places, fractions }: Nodes, ps: Row): void {
  for (const i of points(ps)) {
    const position = ps[i] * (1 / spacing) - 1;
    // In this order a NaN becomes node 0.
    const node = floor(min(nodes - 2, max(0, position)));
    fractions[i] = position - node;
    notePlace(places, i, stride, 2 * node);
  }
}

export function addTabulated(out: Row, old: Row, table: Doubles, { places, fractions }: Nodes): void {
  for (const i of points(out)) {
    const [low, high] = entryPairs(table, places, i, 2).map(([source, rate]) => source - rate * old[i]);
    out[i] += low + fractions[i] * (high - low);
  }
}
