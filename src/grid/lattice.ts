import { log } from "../base/math.js";

/** The cubic through four points, at x. */
function cubic(nodes: ArrayLike<number>, first: number, values: ArrayLike<number>, x: number): number {
  let total = 0;
  for (let i = 0; i < 4; i++) {
    let above = 1;
    let below = 1;
    for (let j = 0; j < 4; j++) {
      if (j === i) continue;
      above *= x - nodes[first + j];
      below *= nodes[first + i] - nodes[first + j];
    }
    total += (values[i] * above) / below;
  }
  return total;
}

/** Values on a global grid, [pressure][latitude][longitude], each rising; the longitudes are evenly spaced. */
export class Lattice {
  /** The rows with two more beyond each pole, which are rows on the far side of the globe. */
  private readonly rows: { lat: number; index: number; across: boolean }[];
  private readonly rowLats: Float64Array;
  private readonly neighbours = new Float64Array(4);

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
    this.rowLats = Float64Array.from(this.rows, ({ lat }) => lat);
  }

  /** Cubic along the surface, and linear in ln p; beyond the end levels it keeps their values. */
  at(lon: number, lat: number, p: number): number {
    const { pressures } = this;
    if (pressures.length < 2) return this.onLevel(0, lon, lat);
    let k = 0;
    while (k < pressures.length - 2 && pressures[k + 1] < p) k++;
    const weight = Math.min(1, Math.max(0, log(p / pressures[k]) / log(pressures[k + 1] / pressures[k])));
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
    const { rowLats, neighbours } = this;
    // The rows are nearly evenly spaced, so the guess is seldom off.
    let first = Math.max(0, Math.min(rowLats.length - 4, Math.floor((lat / Math.PI + 0.5) * this.lats.length)));
    while (first > 0 && rowLats[first + 1] > lat) first--;
    while (first < rowLats.length - 4 && rowLats[first + 2] <= lat) first++;
    for (let j = 0; j < 4; j++) {
      const { index, across } = this.rows[first + j];
      const value = this.alongRow(level * this.lats.length + index, across ? lon + Math.PI : lon);
      neighbours[j] = across && this.isWind ? -value : value;
    }
    return cubic(rowLats, first, neighbours, lat);
  }

  /** The same cubic, for even spacing. */
  private alongRow(row: number, lon: number): number {
    const { values } = this;
    const count = this.lons.length;
    const position = ((lon - this.lons[0]) * count) / (2 * Math.PI);
    const west = Math.floor(position) + 4 * count;
    const t = position - Math.floor(position);
    const outer =
      (t + 1) * values[row * count + ((west + 2) % count)] - (t - 2) * values[row * count + ((west - 1) % count)];
    const inner = (t - 1) * values[row * count + (west % count)] - t * values[row * count + ((west + 1) % count)];
    return (outer * t * (t - 1)) / 6 + (inner * (t + 1) * (t - 2)) / 2;
  }
}
