import { badInput, suggest } from "../../base/errors.js";
import type { WithRows } from "../../kernels/arena.js";
import type { Row } from "../../kernels/language.js";
import type { TimeLevels } from "../../timestep/state.js";
import type { Band } from "../../transforms/band.js";
import type { Channel, Extent } from "../../transforms/channel.js";
import type { Vector, VorticityAndDivergence } from "../../transforms/operators.js";
import { Pipeline } from "../../transforms/pipeline.js";
import type { SpectralField, Wavenumber } from "../../transforms/spectral-field.js";
import type { Sphere } from "../../transforms/sphere.js";
import type * as Kernels from "./arithmetic.kernel.js";
import type { Core } from "./core.js";
import { FIELDS } from "./field-catalog.js";
import type { Prognostics } from "./prognostics.js";

/** A field's rows on the band in hand, one for each level. They are computed when first asked for. */
export type Rows = () => readonly Row[];

/** A file's records come `every` so many steps after the step `start`. */
export interface Interval {
  readonly every: number;
  readonly start: number;
}

export interface Recipe {
  readonly units: string;
  readonly description: string;
  readonly standardName?: string;
  /** It has no levels. */
  readonly surface?: boolean;
  /** It does not change with time. */
  readonly constant?: boolean;
  /** zonal.nc and mean.nc hold its zonal mean. */
  readonly inZonalMeans?: boolean;
  /** series.csv holds its global mean. It has no levels. */
  readonly inSeries?: boolean;
  /** It is for a square metre of that share of the surface, by which series.csv weights it. */
  readonly within?: string;
  /** It is a mean over the interval of the file that holds it. */
  readonly isAveraged?: boolean;
  /** Only other recipes use it. */
  readonly internal?: boolean;
  build(view: GridView): Rows;
}

export type Recipes = Readonly<Record<string, Recipe>>;

/** What a view needs of a `Fluid`. */
export interface Viewed {
  readonly name: string;
  readonly core: Core;
  readonly equations: Prognostics;
  readonly tracers: readonly { readonly name: string }[];
  readonly fields: Recipes;
  refresh(): void;
  inspectTendencies(time: number): void;
}

type ByLevel = number | readonly number[];

function extentOf({ count }: SpectralField): Extent {
  return count > 1 ? "levels" : "surface";
}

/**
 * The current state on the grid, a band at a time. It reads what the step has already sent toward the grid,
 * and transforms only what is missing. Ask for the fields, then allocate.
 */
export class GridView {
  band!: Band;
  /** The model time of the pass in hand, s. */
  time = 0;
  /** Of the file whose fields are being asked for. */
  interval?: Interval;
  /** Global sums that a field needs. They run before each pass, on all ranks together. */
  readonly surveys: (() => void)[] = [];
  readonly recipes: Recipes;
  readonly sphere: Sphere;
  readonly kernels: WithRows<typeof Kernels>;
  readonly extras: Pipeline;
  /** Set by a recipe that reads the explicit tendencies. */
  needsTendencies = false;
  private readonly fills: ((wave: Wavenumber) => void)[] = [];
  private readonly built = new Map<string | object, unknown>();
  private readonly storage = new Map<Rows, readonly Row[]>();
  private visit = 0;

  constructor(readonly fluid: Viewed) {
    this.recipes = fluid.fields;
    this.sphere = fluid.core.sphere;
    this.kernels = this.sphere.arena.kernels();
    this.extras = new Pipeline(this.sphere, fluid.core.levels.count);
  }

  /** The recipe that a user names, perhaps in a setting. */
  recipe(name: string, setting?: string): Recipe {
    const names = Object.keys(this.recipes).filter((known) => !this.recipes[known].internal);
    if (!names.includes(name))
      badInput(
        `${setting ? `${setting}: ` : ""}the ${this.fluid.name} equations have no variable "${name}". ${suggest(name, names, FIELDS)}`,
      );
    return this.recipes[name];
  }

  field(name: string): Rows {
    const key = this.recipes[name].isAveraged ? `${name} ${this.interval?.every} ${this.interval?.start}` : name;
    return this.once(key, () => this.recipes[name].build(this));
  }

  /** What the files hold of the rows that `build` makes, and of coefficients. A linear response has its disturbance there. */
  shown(build: (view: GridView) => Rows): Rows {
    return build(this);
  }

  shownCoefficients(field: SpectralField): SpectralField {
    return field;
  }

  /** Pa, whether it moves or not. */
  surfacePressure(): Rows {
    return this.fluid.equations.surface ? this.field("ps") : this.uniform([this.fluid.core.levels.surface]);
  }

  /** A channel of the step. */
  channel(channel: Channel): Rows {
    return this.once(channel, () => this.transformed(this.fluid.core.pipeline, channel));
  }

  /** A field that the step does not need; `fill` sets its coefficients. */
  synthesised(extent: Extent, fill: (wave: Wavenumber, out: Channel) => void): Rows {
    const channel = this.extras.toGrid(extent);
    this.fills.push((wave) => fill(wave, channel));
    return this.transformed(this.extras, channel);
  }

  copyOf(field: SpectralField): Rows {
    return this.once(field, () =>
      this.synthesised(extentOf(field), (wave, out) => this.sphere.operators.copy(wave, out, field)),
    );
  }

  /** The mean of two time levels, for the fields that are asked for from now on. */
  between({ old, now }: TimeLevels): SpectralField {
    const mean = this.sphere.newField(now.count, false);
    this.fills.push((wave) => this.sphere.operators.mean(wave, mean, old, now));
    return mean;
  }

  /** cos φ times the gradient of a field. */
  gradient(field: SpectralField): Vector<Rows> {
    return this.vector(extentOf(field), (wave, out) => this.sphere.operators.gradient(wave, out, field));
  }

  /** (u, v) cos φ */
  wind(flow: VorticityAndDivergence): Vector<Rows> {
    return this.vector("levels", (wave, out) => this.sphere.operators.wind(wave, out, flow));
  }

  /** New rows, which `compute` fills together. */
  derived(count: number, compute: (out: readonly Row[]) => void): Rows {
    const rows = this.sphere.newRows(count);
    const field = this.cached(() => {
      compute(rows);
      return rows;
    });
    this.storage.set(field, rows);
    return field;
  }

  /** The rows that a derived field fills when it is asked for. */
  storageOf(field: Rows): readonly Row[] {
    return this.storage.get(field) ?? field();
  }

  /** New rows on every level, filled one by one. */
  levelled(compute: (out: Row, k: number) => void): Rows {
    return this.derived(this.fluid.core.levels.count, (rows) => rows.forEach(compute));
  }

  /** scale × source + offset, each a number or one for every level. */
  scaled(source: Rows, scale: ByLevel, offset: ByLevel = 0): Rows {
    const at = (values: ByLevel, k: number): number => (typeof values === "number" ? values : values[k]);
    return this.levelled((out, k) => this.kernels.scaleRow(out, source()[k], at(scale, k), at(offset, k)));
  }

  /** The same number everywhere on each level. */
  uniform(values: readonly number[]): Rows {
    const rows = values.map((value) => this.once(`uniform ${value}`, () => this.sphere.newRows(1)[0].fill(value)));
    return () => rows;
  }

  allocate(): void {
    this.extras.allocate();
  }

  /** One pass over this rank's bands. All ranks must make it together. */
  forEachBand(time: number, observe: (band: Band) => void): void {
    if (this.needsTendencies) this.fluid.inspectTendencies(time);
    this.time = time;
    this.synthesise();
    for (const band of this.sphere.bands) {
      this.moveTo(band);
      observe(band);
    }
  }

  /** Sends the fields that the step does not need toward the grid. All ranks must do so together. */
  synthesise(): void {
    if (this.fills.length > 0) {
      this.extras.synthesise((wave) => {
        for (const fill of this.fills) fill(wave);
      });
    }
    for (const survey of this.surveys) survey();
  }

  moveTo(band: Band): void {
    this.band = band;
    this.visit++;
  }

  /** Builds rows the first time that their key is asked for. */
  once<Built>(key: string | object, build: () => Built): Built {
    const rows = (this.built.get(key) as Built | undefined) ?? build();
    this.built.set(key, rows);
    return rows;
  }

  /** Computes something once on each band, when it is first asked for. */
  cached<T>(compute: () => T): () => T {
    let visit = 0;
    let result: T;
    return () => {
      if (visit !== this.visit) result = compute();
      visit = this.visit;
      return result;
    };
  }

  private vector(extent: Extent, fill: (wave: Wavenumber, out: Vector) => void): Vector<Rows> {
    const channels = this.extras.vectorToGrid(extent);
    this.fills.push((wave) => fill(wave, channels));
    return { east: this.transformed(this.extras, channels.east), north: this.transformed(this.extras, channels.north) };
  }

  private transformed(pipeline: Pipeline, channel: Channel): Rows {
    return this.derived(channel.count, (rows) => {
      for (const [k, row] of rows.entries()) pipeline.load(this.band, channel, k, row);
    });
  }
}

/** One pass over a single field. All ranks must make it together. */
export function visitField(fluid: Viewed, name: string, visit: (rows: readonly Row[], band: Band) => void): void {
  fluid.core.sphere.arena.temporarily(() => {
    const view = new GridView(fluid);
    const field = view.field(name);
    view.allocate();
    view.forEachBand(0, (band) => visit(field(), band));
  });
}
