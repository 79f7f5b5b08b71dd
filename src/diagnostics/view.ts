import { badInput, suggest } from "../base/errors.js";
import type { Model } from "../equations/model.js";
import type { Ring } from "../grid/grid.js";
import { type Channel, Pipeline } from "../transforms/pipeline.js";
import type { Wavenumber } from "../transforms/spectral.js";
import type { Sphere } from "../transforms/sphere.js";
import type * as Kernels from "./rows.kernel.js";

/** A field's rows on the ring in hand, one for each level. They are computed when first asked for. */
export type Rows = () => readonly Float64Array[];

export interface Recipe {
  readonly units: string;
  readonly description: string;
  readonly standardName?: string;
  /** It has no levels. */
  readonly surface?: boolean;
  /** It does not change with time. */
  readonly constant?: boolean;
  /** Only other recipes use it. */
  readonly internal?: boolean;
  build(view: GridView): Rows;
}

export type Recipes = Readonly<Record<string, Recipe>>;

/**
 * The current state on the grid, a ring at a time. It reads what the step has already sent toward the grid,
 * and transforms only what is missing. Ask for the fields, then allocate.
 */
export class GridView {
  ring!: Ring;
  readonly sphere: Sphere;
  readonly kernels: typeof Kernels;
  readonly extras: Pipeline;
  /** Set by a recipe that reads the explicit tendencies. */
  needsTendencies = false;
  private readonly fills: ((wave: Wavenumber) => void)[] = [];
  private readonly built = new Map<string | Channel, Rows>();
  private visit = 0;

  constructor(
    readonly model: Model,
    readonly recipes: Recipes,
  ) {
    this.sphere = model.core.sphere;
    this.kernels = this.sphere.arena.kernels();
    this.extras = new Pipeline(this.sphere);
  }

  /** The recipe that a user names. */
  recipe(name: string): Recipe {
    const names = Object.keys(this.recipes).filter((known) => !this.recipes[known].internal);
    if (!names.includes(name))
      badInput(`the ${this.model.name} equations have no variable "${name}". ${suggest(name, names)}`);
    return this.recipes[name];
  }

  field(name: string): Rows {
    return this.once(name, () => this.recipes[name].build(this));
  }

  /** A channel of the step. */
  channel(channel: Channel): Rows {
    return this.once(channel, () => this.transformed(this.model.core.pipeline, channel));
  }

  /** A field that the step does not need; `fill` sets its coefficients. */
  synthesised(count: number, fill: (wave: Wavenumber, out: Channel) => void): Rows {
    const channel = this.extras.toGrid(count);
    this.fills.push((wave) => fill(wave, channel));
    return this.transformed(this.extras, channel);
  }

  /** New rows, which `compute` fills together. */
  derived(count: number, compute: (out: readonly Float64Array[]) => void): Rows {
    const rows = this.sphere.viewRows(this.sphere.newRows(count), count);
    return this.cached(() => {
      compute(rows);
      return rows;
    });
  }

  /** New rows on every level, filled one by one. */
  levelled(compute: (out: Float64Array, k: number) => void): Rows {
    return this.derived(this.model.core.levels.count, (rows) => rows.forEach(compute));
  }

  /** scale × source + offset on every level. */
  scaled(
    source: (k: number) => Float64Array,
    scale: (k: number) => number,
    offset: (k: number) => number = () => 0,
  ): Rows {
    return this.levelled((out, k) => {
      this.kernels.scaleRow(out.byteOffset, source(k).byteOffset, out.byteLength, scale(k), offset(k), offset(k));
    });
  }

  /** The same number everywhere on each level. */
  uniform(values: readonly number[]): Rows {
    const rows = this.sphere
      .viewRows(this.sphere.newRows(values.length), values.length)
      .map((row, k) => row.fill(values[k]));
    return () => rows;
  }

  allocate(): void {
    this.extras.allocate();
  }

  /** Calls `observe` on each of this rank's rings. All ranks must sweep together. */
  sweep(time: number, observe: (ring: Ring) => void): void {
    if (this.needsTendencies) this.model.inspectTendencies(time);
    if (this.fills.length > 0) {
      this.extras.synthesise((wave) => {
        for (const fill of this.fills) fill(wave);
      });
    }
    for (const ring of this.sphere.rings) {
      this.moveTo(ring);
      observe(ring);
    }
  }

  moveTo(ring: Ring): void {
    this.ring = ring;
    this.visit++;
  }

  /** Builds rows the first time that their key is asked for. */
  once(key: string | Channel, build: () => Rows): Rows {
    const rows = this.built.get(key) ?? build();
    this.built.set(key, rows);
    return rows;
  }

  private transformed(pipeline: Pipeline, channel: Channel): Rows {
    let rows: Float64Array[] | undefined;
    return this.cached(() => {
      pipeline.loadRows(this.ring, channel);
      rows ??= this.sphere.viewRows(channel.rows, channel.count);
      return rows;
    });
  }

  private cached(compute: Rows): Rows {
    let visit = 0;
    let rows: readonly Float64Array[] = [];
    return () => {
      if (visit !== this.visit) rows = compute();
      visit = this.visit;
      return rows;
    };
  }
}
