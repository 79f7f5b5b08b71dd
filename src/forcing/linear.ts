import { tabulate } from "../base/arrays.js";
import { badInput } from "../base/errors.js";
import { short } from "../base/format.js";
import type { Core, Term } from "../fluid/equation-set.js";
import type { Field, Forcing } from "../fluid/experiment.js";
import type { Fluid } from "../fluid/fluid.js";
import { Cursor } from "../fluid/points.js";
import type { Ring } from "../grid/grid.js";
import { DAY } from "../grid/planet.js";
import { DOUBLE, oddLines } from "../kernels/arena.js";
import type { Doubles, PerLatitude, Row } from "../kernels/language.js";
import type { Band } from "../transforms/band.js";
import type { Channel } from "../transforms/channel.js";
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
  /** The variable over x, and the product over the variable's tendency. */
  variableScale(ring: Ring, level: number): number;
  productScale(ring: Ring): number;
}

/** The rate × Δt beyond which damping of the old time level overshoots. */
export const OVERSHOOT_LIMIT = 0.5 + 1e-9;

/** Under a moving surface a steady, zonal law is tabulated at this many surface pressures, up to twice the usual. */
const NODES = 256;

/** A law's source and rate at one point, in the units of its product. */
class Coefficients {
  source = Number.NaN;
  rate = Number.NaN;
  private readonly cursor: Cursor;

  constructor(
    private readonly core: Core,
    private readonly law: LinearLaw,
    private readonly destination: Destination,
  ) {
    this.cursor = new Cursor(core.sphere.grid, core.levels);
  }

  evaluate(band: Band, point: number, level: number, time: number, ps?: number): void {
    const { law, destination } = this;
    const { ring } = band.latitudeAt(point);
    const cursor = this.cursor.onLevel(band, point, level, ps);
    cursor.time = time;
    const rate = law.rate?.(cursor) ?? 0;
    // The plan has looked at the first moment.
    if (time > 0 && rate * this.core.step > OVERSHOOT_LIMIT) {
      badInput(
        `on day ${short(time / DAY)} your module's damping has an e-folding time of ${short(1 / rate)} s, under ` +
          "two steps, and would overshoot. Weaken it, or raise --tstd.",
      );
    }
    const productScale = destination.productScale(ring);
    this.source =
      productScale *
      destination.variableScale(ring, level) *
      ((law.source?.(cursor) ?? 0) + rate * (law.target?.(cursor) ?? 0));
    this.rate = productScale * rate;
  }
}

/** Applies a law from its values at each point or latitude, which are kept if they cannot change. */
class PointwiseForcing implements Term {
  readonly bytesPerPoint: number;
  private readonly kernels: typeof Kernels;
  private readonly isKept: boolean;
  private readonly isZonal: boolean;
  private readonly values: Record<"source" | "rate", Doubles>[];

  constructor(
    private readonly fluid: Fluid,
    law: LinearLaw,
    private readonly destination: Destination,
    private readonly coefficients: Coefficients,
  ) {
    const { sphere, levels } = fluid.core;
    const moving = fluid.equations.surface !== undefined;
    this.kernels = sphere.arena.kernels();
    this.isKept = !!law.steady && !moving;
    this.isZonal = !!law.zonal && !moving;
    this.bytesPerPoint = this.isKept && !this.isZonal ? 2 * levels.count * DOUBLE : 0;
    const newValues = (): Doubles => (this.isZonal ? sphere.newPerLatitude() : sphere.newRows(1)[0]);
    this.values = tabulate(this.isKept ? sphere.bands.length * levels.count : 1, () => ({
      source: newValues(),
      rate: newValues(),
    }));
    if (this.isKept) for (const band of sphere.bands) for (let k = 0; k < levels.count; k++) this.evaluate(band, k, 0);
  }

  multiply(band: Band, k: number, time: number): void {
    const { product, old = product } = this.destination;
    if (!this.isKept) this.evaluate(band, k, time);
    const { source, rate } = this.valuesOf(band, k);
    if (this.isZonal)
      this.kernels.addZonalLinear(product.rows[k], old.rows[k], source as PerLatitude, rate as PerLatitude);
    else this.kernels.addLinear(product.rows[k], old.rows[k], source as Row, rate as Row);
  }

  private valuesOf(band: Band, k: number): Record<"source" | "rate", Doubles> {
    return this.values[this.isKept ? band.index * this.fluid.core.levels.count + k : 0];
  }

  private evaluate(band: Band, k: number, time: number): void {
    const { coefficients } = this;
    const { source, rate } = this.valuesOf(band, k);
    const ps = this.fluid.equations.surface?.pressureRow;
    for (let i = 0; i < source.length; i++) {
      coefficients.evaluate(band, i, k, time, ps?.[i]);
      source[i] = coefficients.source;
      rate[i] = coefficients.rate;
    }
  }
}

/** Applies a steady, zonal law under a moving surface, from tables by surface pressure. */
class TabulatedForcing implements Term {
  private readonly kernels: typeof Kernels;
  private readonly nodes: Kernels.Nodes;
  /** By band and level. */
  private readonly tables: Doubles[][];

  constructor(
    { sphere, levels }: Core,
    private readonly ps: Row,
    private readonly destination: Destination,
    coefficients: Coefficients,
  ) {
    const { arena } = sphere;
    const [spacing, stride] = [(2 * levels.surface) / NODES, oddLines(2 * NODES)];
    const pressures = tabulate(NODES, (node) => levels.possibleSurface((node + 1) * spacing));
    this.kernels = arena.kernels();
    this.nodes = {
      nodes: NODES,
      spacing,
      stride,
      places: arena.newInts(sphere.rowLength),
      fractions: sphere.newRows(1)[0],
    };
    this.tables = sphere.bands.map((band) =>
      levels.map((k) => {
        const table = arena.newDoubles(band.latitudes.length * stride);
        for (let latitude = 0; latitude < band.latitudes.length; latitude++) {
          for (let node = 0; node < NODES; node++) {
            coefficients.evaluate(band, latitude, k, 0, pressures[node]);
            table[latitude * stride + 2 * node] = coefficients.source;
            table[latitude * stride + 2 * node + 1] = coefficients.rate;
          }
        }
        return table;
      }),
    );
  }

  beginBand(): void {
    this.kernels.locatePressures(this.nodes, this.ps);
  }

  multiply(band: Band, k: number): void {
    const { product, old = product } = this.destination;
    this.kernels.addTabulated(product.rows[k], old.rows[k], this.tables[band.index][k], this.nodes);
  }
}

/** Applies a linear law on the grid, computing its functions as seldom as their promises allow. */
export function linearForcing(fluid: Fluid, law: LinearLaw, destination: Destination): Term {
  const coefficients = new Coefficients(fluid.core, law, destination);
  const { surface } = fluid.equations;
  return surface && law.steady && law.zonal
    ? new TabulatedForcing(fluid.core, surface.pressureRow, destination, coefficients)
    : new PointwiseForcing(fluid, law, destination, coefficients);
}
