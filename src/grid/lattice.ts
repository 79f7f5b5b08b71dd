import { tabulate } from "../base/arrays.js";

/** Four neighbours and their cubic Lagrange weights. */
interface Stencil {
  readonly first: number;
  readonly weights: readonly number[];
}

function cubic(first: number, nodes: readonly number[], x: number): Stencil {
  const weight = (i: number): number =>
    nodes.reduce((product, node, j) => (j === i ? product : (product * (x - node)) / (nodes[i] - node)), 1);
  return { first, weights: tabulate(4, weight) };
}

/** Values on a global grid, [pressure][latitude][longitude], each rising; the longitudes are evenly spaced. */
export class Lattice {
  /** The rows with two more beyond each pole, which are rows on the far side of the globe. */
  private readonly rows: { lat: number; index: number; across: boolean }[];
  private readonly latStencils = new Map<number, Stencil>();
  private readonly lonStencils = new Map<number, Stencil>();

  constructor(
    readonly values: Float64Array,
    private readonly lons: readonly number[],
    private readonly lats: readonly number[],
    /** Pa; empty for a field without levels. */
    readonly pressures: readonly number[],
    /** A wind component changes sign across a pole. */
    private readonly isWind: boolean,
  ) {
    const own = lats.map((lat, index) => ({ lat, index, across: false }));
    const offPole = own.filter(({ lat }) => Math.PI / 2 - Math.abs(lat) > 1e-6);
    const beyond = (rows: typeof own, pole: number): typeof own =>
      rows.map(({ lat, index }) => ({ lat: 2 * pole - lat, index, across: true })).reverse();
    this.rows = [...beyond(offPole.slice(0, 2), -Math.PI / 2), ...own, ...beyond(offPole.slice(-2), Math.PI / 2)];
  }

  /** Cubic along the surface, and linear in ln p; beyond the end levels it keeps their values. */
  at(lon: number, lat: number, p: number): number {
    const { pressures } = this;
    if (pressures.length < 2) return this.onLevel(0, lon, lat);
    let k = 0;
    while (k < pressures.length - 2 && pressures[k + 1] < p) k++;
    const weight = Math.min(1, Math.max(0, Math.log(p / pressures[k]) / Math.log(pressures[k + 1] / pressures[k])));
    return (1 - weight) * this.onLevel(k, lon, lat) + weight * this.onLevel(k + 1, lon, lat);
  }

  /** The mean over a box that many radians wide, so that detail finer than the model's grid does not alias. */
  boxMean(lon: number, lat: number, width: number): number {
    const samples = Math.min(32, Math.round((width * this.lons.length) / (2 * Math.PI)));
    if (samples < 2) return this.onLevel(0, lon, lat);
    let total = 0;
    const offset = (i: number): number => width * ((i + 0.5) / samples - 0.5);
    for (let j = 0; j < samples; j++)
      for (let i = 0; i < samples; i++) total += this.onLevel(0, lon + offset(i), lat + offset(j));
    return total / samples ** 2;
  }

  private onLevel(level: number, lon: number, lat: number): number {
    const count = this.lons.length;
    const across = this.latStencil(lat);
    let total = 0;
    for (let j = 0; j < 4; j++) {
      const row = this.rows[across.first + j];
      const along = this.lonStencil(row.across ? lon + Math.PI : lon);
      const start = (level * this.lats.length + row.index) * count;
      let value = 0;
      for (let i = 0; i < 4; i++) value += along.weights[i] * this.values[start + ((along.first + i) % count)];
      total += across.weights[j] * (row.across && this.isWind ? -value : value);
    }
    return total;
  }

  private latStencil(lat: number): Stencil {
    let stencil = this.latStencils.get(lat);
    if (!stencil) {
      const first = Math.max(0, Math.min(this.rows.length - 4, this.rows.findLastIndex((row) => row.lat <= lat) - 1));
      stencil = cubic(
        first,
        this.rows.slice(first, first + 4).map((row) => row.lat),
        lat,
      );
      this.latStencils.set(lat, stencil);
    }
    return stencil;
  }

  private lonStencil(lon: number): Stencil {
    let stencil = this.lonStencils.get(lon);
    if (!stencil) {
      const count = this.lons.length;
      const position = ((lon - this.lons[0]) * count) / (2 * Math.PI);
      stencil = cubic((Math.floor(position) - 1 + 2 * count) % count, [-1, 0, 1, 2], position - Math.floor(position));
      this.lonStencils.set(lon, stencil);
    }
    return stencil;
  }
}
