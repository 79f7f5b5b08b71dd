// A forcing that is linear in the state: out += source − rate × old.

import {
  floor,
  type Int,
  type Ints,
  type Lanes,
  max,
  min,
  type PerLatitude,
  points,
  type Reals,
  type Row,
} from "../../../kernels/language.js";
import { atLatitudes, entryPairs, greatestAlong, notePlace, setLatitudes } from "../../../kernels/rows.kernel.js";

export function addLinear(out: Row, old: Row, source: Row, rate: Row): void {
  "differentiable";
  for (const i of points(out)) out[i] += source[i] - rate[i] * old[i];
}

/** Adds nothing, since `samePs` is a copy of `ps`. But its derivative is that of a law with these slopes in p_s. */
export function addSlopes(out: Row, old: Row, source: Row, rate: Row, ps: Row, samePs: Row): void {
  "differentiable";
  for (const i of points(out)) out[i] += (source[i] - rate[i] * old[i]) * (ps[i] - samePs[i]);
}

export function addZonalLinear(out: Row, old: Row, source: PerLatitude, rate: PerLatitude): void {
  "differentiable";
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

function positionOf({ spacing }: Nodes, ps: Lanes): Lanes {
  return ps * (1 / spacing) - 1;
}

function nodeUnder({ nodes }: Nodes, position: Lanes): Lanes {
  // In this order a NaN becomes node 0.
  return floor(min(nodes - 2, max(0, position)));
}

export function locatePressures(nodes: Nodes, ps: Row): void {
  "differentiable";
  for (const i of points(ps)) {
    const position = positionOf(nodes, ps[i]);
    const node = nodeUnder(nodes, position);
    nodes.fractions[i] = position - node;
    notePlace(nodes.places, i, nodes.stride, 2 * node);
  }
}

/** At each latitude: the nodes under its least and its greatest surface pressure. */
export function nodesReached(least: PerLatitude, greatest: PerLatitude, nodes: Nodes, ps: Row): void {
  const [lowest, highest] = [-greatestAlong(ps, (i) => -ps[i]), greatestAlong(ps, (i) => ps[i])];
  setLatitudes(least, nodeUnder(nodes, positionOf(nodes, lowest)));
  setLatitudes(greatest, nodeUnder(nodes, positionOf(nodes, highest)));
}

export function addTabulated(out: Row, old: Row, table: Reals, { places, fractions }: Nodes): void {
  "differentiable";
  for (const i of points(out)) {
    const [low, high] = entryPairs(table, places, i, 2).map(([source, rate]) => source - rate * old[i]);
    out[i] += low + fractions[i] * (high - low);
  }
}
