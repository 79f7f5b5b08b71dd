import { tabulate } from "../base/arrays.js";
import { badInput } from "../base/errors.js";
import { short } from "../base/format.js";
import type { Term } from "../equations/equation-set.js";
import type { Field, Forcing } from "../equations/experiment.js";
import type { Model } from "../equations/model.js";
import { Cursor } from "../equations/points.js";
import type { Ring } from "../grid/grid.js";
import { DAY } from "../grid/planet.js";
import type { Channel } from "../transforms/pipeline.js";
import { DOUBLE } from "../wasm/arena.js";
import type * as Kernels from "./linear.kernel.js";

/** dx/dt = source − rate (x − target), for one scalar or one component of the wind. */
export interface LinearLaw extends Pick<Forcing, "steady" | "zonal"> {
  readonly source?: Field;
  readonly rate?: Field;
  readonly target?: Field;
}

export interface Destination {
  readonly product: Channel;
  /** x at the old time level, where the law has a rate: damping at the middle level would be unstable. */
  readonly old?: Channel;
  /** The first of the channels' columns. */
  readonly column: number;
  /** The variable over x, and the product over the variable's tendency. */
  variableScale(ring: Ring, level: number): number;
  productScale(ring: Ring): number;
}

/** The rate × Δt beyond which damping of the old time level overshoots. */
export const OVERSHOOT_LIMIT = 0.5 + 1e-9;

/** Doubles in an entry: sources and rates, north and south. */
const ENTRY = 4;
/** Under a moving surface a steady, zonal law is tabulated at this many surface pressures, up to twice the usual. */
const NODES = 256;

/** Applies a linear law on the grid, computing its functions as seldom as their promises allow. */
export class LinearForcing implements Term {
  private readonly kernels: typeof Kernels;
  private readonly cursor: Cursor;
  private readonly mode: "stored" | "tabulated" | "live";
  private readonly zonal: boolean;
  private readonly entriesInRow: number;
  private readonly entries: Float64Array;
  private readonly nodeSpacing: number;
  private readonly nodes: number[];
  private readonly places: number;

  constructor(
    private readonly model: Model,
    private readonly law: LinearLaw,
    private readonly destination: Destination,
  ) {
    const { sphere, levels } = model.core;
    const moving = model.equations.surface !== undefined;
    this.kernels = sphere.arena.kernels();
    this.cursor = new Cursor(sphere.grid, levels);
    this.mode = law.steady && !moving ? "stored" : law.steady && law.zonal ? "tabulated" : "live";
    this.zonal = !!law.zonal && !moving;
    this.entriesInRow = this.mode === "tabulated" ? NODES : this.zonal ? 1 : sphere.grid.nlon;
    this.nodeSpacing = (2 * levels.surface) / NODES;
    this.nodes = tabulate(NODES, (node) => levels.possibleSurface((node + 1) * this.nodeSpacing));
    this.places = sphere.newRows(2);
    const rows = this.mode === "live" ? 1 : sphere.rings.length * levels.count;
    this.entries = sphere.arena.newDoubles(rows * this.entriesInRow * ENTRY);
    if (this.mode === "live") return;
    for (const ring of sphere.rings) for (let k = 0; k < levels.count; k++) this.evaluate(ring, k);
  }

  /** What it stores for each grid point of the surface. */
  get bytesPerPoint(): number {
    return this.mode === "stored" && !this.zonal ? (this.model.core.levels.count * ENTRY * DOUBLE) / 2 : 0;
  }

  multiply(ring: Ring, time: number): void {
    const { sphere, levels } = this.model.core;
    const { product, old = product, column } = this.destination;
    const ps = this.model.equations.surface?.pressureRow ?? 0;
    this.cursor.time = time;
    if (this.mode === "tabulated")
      this.kernels.locatePressures(this.places, ps, sphere.rowBytes, NODES, this.nodeSpacing);
    for (let k = 0; k < levels.count; k++) {
      if (this.mode === "live") this.evaluate(ring, k, ps ? sphere.viewRows(ps, 1)[0] : undefined);
      const offset = (column + k) * sphere.rowStride;
      const out = product.rows + offset;
      const entries = this.entries.byteOffset + this.firstEntry(ring, k) * DOUBLE;
      if (this.mode === "tabulated") {
        this.kernels.addTabulated(out, old.rows + offset, entries, this.places, sphere.rowBytes);
      } else {
        this.kernels.addLinear(out, old.rows + offset, entries, this.zonal ? 0 : ENTRY * DOUBLE, sphere.rowBytes);
      }
    }
  }

  private firstEntry(ring: Ring, level: number): number {
    const { sphere, levels } = this.model.core;
    const row = this.mode === "live" ? 0 : (ring.index - sphere.rings[0].index) * levels.count + level;
    return row * this.entriesInRow * ENTRY;
  }

  private evaluate(ring: Ring, level: number, ps?: Float64Array): void {
    const { cursor, entries, law } = this;
    const productScale = this.destination.productScale(ring);
    const sourceScale = productScale * this.destination.variableScale(ring, level);
    const first = this.firstEntry(ring, level);
    // The plan has looked at the first moment.
    const fastest = cursor.time > 0 ? OVERSHOOT_LIMIT / this.model.core.step : Number.POSITIVE_INFINITY;
    for (let index = 0; index < 2 * this.entriesInRow; index++) {
      const entry = index >> 1;
      const south = index & 1;
      if (this.mode === "tabulated") cursor.onLevel(ring, south, level, this.nodes[entry]);
      else cursor.onLevel(ring, index, level, ps?.[index]);
      const rate = law.rate?.(cursor) ?? 0;
      if (rate > fastest) {
        badInput(
          `on day ${short(cursor.time / DAY)} your module's damping has an e-folding time of ${short(1 / rate)} s, under ` +
            "two steps, and would overshoot. Weaken it, or raise --tstd.",
        );
      }
      const source = (law.source?.(cursor) ?? 0) + rate * (law.target?.(cursor) ?? 0);
      entries[first + entry * ENTRY + south] = sourceScale * source;
      entries[first + entry * ENTRY + south + 2] = productScale * rate;
    }
  }
}
