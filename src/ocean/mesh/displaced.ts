// A globe whose north pole is displaced, after Smith, Kortas and Meltz (1995). South of the equator it is the usual one.
//
// Seen from the north in a stereographic projection, each row is a circle of the usual radius ρ. Its centre lies
// s = s₀ (1 − ρ²)³ toward the new pole, so the mesh has two continuous derivatives at the equator, where ρ = 1. The
// curves at right angles to these circles have tan(θ/2) = tan(θ₀/2) exp ∫ s′/ρ dρ, for the angle θ about the centre.

import { acos, asin, atan2, cos, sin, tan, tanh } from "../../base/math.js";
import { DEGREE, unitVector } from "../../grid/grid.js";
import type { Geometry, OnMesh, Turn } from "./geometry.js";

/** A pole further south would make the circles cross. */
export const LOWEST_POLE = 40;

interface Node {
  /** On the unit sphere, with x toward the meridian of the pole. */
  readonly vector: readonly number[];
  readonly lon: number;
  readonly lat: number;
  /** Over those of the usual globe. */
  readonly widening: number;
  readonly lengthening: number;
  readonly turn: Turn;
}

/** s, its slope, and τ = tanh ∫ s′/ρ dρ. */
function circleOf(offset: number, rho: number): Record<"centre" | "slope" | "tau", number> {
  const [rho2, rest] = [rho * rho, 1 - rho * rho];
  return {
    centre: offset * rest * rest * rest,
    slope: -6 * offset * rho * rest * rest,
    tau: tanh(6 * offset * (8 / 15 - rho * (1 - (2 / 3) * rho2 + (rho2 * rho2) / 5))),
  };
}

/** The inverse of `nodeAt`. The circles do not cross, so bisection finds that of the point. */
function undisplaced(offset: number, lon: number, lat: number): number[] {
  const radius = tan(Math.PI / 4 - lat / 2);
  if (radius >= 1) return [lon, lat];
  const [x, y] = [radius * cos(lon), radius * sin(lon)];
  let rho = 0.5;
  for (let change = 0.25; change > 1e-15; change /= 2)
    rho += (x - circleOf(offset, rho).centre) ** 2 + y * y > rho * rho ? change : -change;
  const { centre, tau } = circleOf(offset, rho);
  return [atan2(y * Math.sqrt(1 - tau * tau), x - centre + tau * rho), Math.PI / 2 - 2 * atan2(rho, 1)];
}

function nodeAt(offset: number, lon: number, lat: number): Node {
  const rho = tan(Math.PI / 4 - lat / 2);
  if (rho >= 1) {
    const vector = unitVector(lon, lat);
    return { vector, lon, lat, widening: 1, lengthening: 1, turn: [1, 0] };
  }
  const [rho2, { centre, slope, tau }] = [rho * rho, circleOf(offset, rho)];
  const spread = Math.sqrt(1 - tau * tau) / (1 - tau * cos(lon));
  const [c, s] = [(cos(lon) - tau) / (1 - tau * cos(lon)), sin(lon) * spread];
  const [x, y] = [centre + rho * c, rho * s];
  const squared = x * x + y * y;
  const [radius, scale] = [Math.sqrt(squared) || 1e-100, (1 + rho2) / (1 + squared)];
  const vector = [2 * x, 2 * y, 1 - squared].map((part) => part / (1 + squared));
  const bearing = (y < 0 ? -1 : 1) * acos(Math.max(-1, Math.min(1, x / radius)));
  return {
    vector,
    lon: bearing + 2 * Math.PI * Math.round((lon - bearing) / (2 * Math.PI)),
    lat: asin(vector[2]),
    widening: scale * spread,
    lengthening: scale * (1 + slope * c),
    turn: [(c * x + s * y) / radius, (s * x - c * y) / radius],
  };
}

/** Of a triangle of great circles on the unit sphere (Van Oosterom and Strackee 1983). */
function triangleArea(a: readonly number[], b: readonly number[], c: readonly number[]): number {
  const dot = (p: readonly number[], q: readonly number[]): number => p[0] * q[0] + p[1] * q[1] + p[2] * q[2];
  const [p, q] = [b, c].map((corner) => corner.map((part, n) => part - a[n]));
  const volume = Math.abs(dot(a, [p[1] * q[2] - p[2] * q[1], p[2] * q[0] - p[0] * q[2], p[0] * q[1] - p[1] * q[0]]));
  const tangent = volume / (1 + dot(a, b) + dot(b, c) + dot(c, a));
  return 2 * asin(tangent / Math.sqrt(1 + tangent * tangent));
}

/** The pole is in degrees. */
export function displaced(
  usual: Geometry,
  [poleLon, poleLat]: readonly number[],
  radius: number,
  rotation: number,
): Geometry {
  const [{ nx, ny }, offset, nodes] = [usual, tan(((90 - poleLat) * DEGREE) / 2), new Map<number, Node>()];
  // Indices come in halves, and a periodic image has the very same numbers.
  const node = (i: number, j: number): Node => {
    const [column, row] = [(i + 4 * nx) % nx, Math.max(0, Math.min(ny, j))];
    const key = 2 * column + 4 * nx * row;
    if (!nodes.has(key))
      nodes.set(key, nodeAt(offset, (usual.x(column, row) - poleLon) * DEGREE, usual.y(column, row) * DEGREE));
    return nodes.get(key) as Node;
  };
  const area: OnMesh = (i, j) => {
    const row = Math.max(0.5, Math.min(ny - 0.5, j));
    if (usual.y(i, row + 0.5) <= 0) return usual.area(i, j);
    const [sw, se, ne, nw] = [
      node(i - 0.5, row - 0.5),
      node(i + 0.5, row - 0.5),
      node(i + 0.5, row + 0.5),
      node(i - 0.5, row + 0.5),
    ];
    // The first such row has a parallel for its southern side, and not a great circle.
    const south = usual.y(i, row - 0.5) < 0 ? sw.vector[2] : 0;
    const pole = [0, 0, -1];
    const sliver = south && triangleArea(pole, sw.vector, se.vector) - ((1 + south) * 2 * Math.PI) / nx;
    return (
      radius *
      radius *
      (triangleArea(sw.vector, se.vector, ne.vector) + triangleArea(sw.vector, ne.vector, nw.vector) + sliver)
    );
  };
  return {
    ...usual,
    isZonal: false,
    placeAt(i, j) {
      const [lon, lat] = usual.placeAt(i, j);
      const moved = nodeAt(offset, (lon - poleLon) * DEGREE, lat * DEGREE);
      return [poleLon + moved.lon / DEGREE, moved.lat / DEGREE];
    },
    indexOf(lon, lat) {
      const [east, north] = undisplaced(offset, (lon - poleLon) * DEGREE, lat * DEGREE);
      return usual.indexOf(poleLon + east / DEGREE, north / DEGREE);
    },
    x: (i, j) => poleLon + node(i, j).lon / DEGREE + 360 * Math.floor(i / nx),
    y: (i, j) => node(i, j).lat / DEGREE,
    dx: (i, j) => usual.dx(i, j) * node(i, j).widening,
    dy: (i, j) => usual.dy(i, j) * node(i, j).lengthening,
    area,
    coriolis: (i, j) => 2 * rotation * node(i, j).vector[2],
    turn: (i, j) => node(i, j).turn,
  };
}
