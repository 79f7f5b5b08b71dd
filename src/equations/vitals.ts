// What shows whether a state still means anything: its strongest wind, and the fields that must stay above zero.

import { GlobalMaximum, globalMaximum } from "../decomp/collectives.js";
import type { Ring } from "../grid/grid.js";
import type { Channel } from "../transforms/pipeline.js";
import type { Core, EquationSet } from "./equation-set.js";
import type * as Kernels from "./products.kernel.js";

/** A quantity that must stay above zero, as a rising function of a channel of the step. */
export interface Positive {
  readonly name: string;
  readonly units: string;
  /** What to try if it reaches zero though the step is short enough. */
  readonly cure: string;
  readonly channel: Channel;
  value(x: number, level: number): number;
}

/** The worst place at which a quantity is not positive. */
export interface Breach {
  readonly quantity: Positive;
  readonly value: number;
  readonly level: number;
  /** Radians. */
  readonly lon: number;
  readonly lat: number;
}

const [NOT_FINITE, ENERGY, STOP, FIRST_QUANTITY] = [0, 1, 2, 3];

/** Each rank looks at its rings, and then all agree. */
export class Vitals {
  private readonly maxima: GlobalMaximum;
  private readonly positives: readonly Positive[];
  /** By quantity: where this rank has its least value, counted through rings, levels and the points of a row. */
  private readonly places: number[];
  private readonly pair: Float64Array;
  private readonly kernels: typeof Kernels;

  constructor(
    private readonly core: Core,
    private readonly equations: EquationSet,
  ) {
    const { arena, communicator } = core.sphere;
    this.positives = equations.positives ?? [];
    this.places = this.positives.map(() => 0);
    // Minus the least, and the greatest, of each quantity.
    this.maxima = new GlobalMaximum(communicator, FIRST_QUANTITY + 2 * this.positives.length);
    this.pair = arena.newDoubles(2);
    this.kernels = arena.kernels();
  }

  reset(): void {
    this.equations.flow.peakEnergy = 0;
    this.maxima.values.fill(Number.NEGATIVE_INFINITY);
  }

  /** Looks at the ring in hand. */
  observe(ring: Ring): void {
    const { values } = this.maxima;
    const { sphere, levels } = this.core;
    for (let index = 0, at = FIRST_QUANTITY; index < this.positives.length; index++, at += 2) {
      const quantity = this.positives[index];
      for (let k = 0; k < quantity.channel.count; k++) {
        const row = quantity.channel.rows + k * sphere.rowStride;
        this.kernels.rowExtremes(this.pair.byteOffset, row, sphere.rowBytes);
        const least = quantity.value(this.pair[0], k);
        if (least <= 0 && -least > values[at]) {
          const point = sphere.viewRows(row, 1)[0].indexOf(this.pair[0]);
          this.places[index] = (ring.index * levels.count + k) * 2 * sphere.grid.nlon + point;
        }
        values[at] = Math.max(values[at], -least);
        values[at + 1] = Math.max(values[at + 1], quantity.value(this.pair[1], k));
      }
    }
  }

  /** Looks at the current state outside a step. */
  observeAll(): void {
    const { pipeline, sphere, levels } = this.core;
    const { flow } = this.equations;
    this.reset();
    for (const ring of sphere.rings) {
      for (const channel of [flow.wind, ...this.positives.map(({ channel }) => channel)])
        pipeline.loadRows(ring, channel);
      for (let k = 0; k < levels.count; k++) flow.multiply(ring, k);
      this.observe(ring);
    }
  }

  /** All ranks must agree together. Returns the first breach, if there is any. */
  agree(finite: boolean, wishToStop: boolean): Breach | undefined {
    const { values } = this.maxima;
    values[NOT_FINITE] = finite ? 0 : 1;
    values[ENERGY] = this.equations.flow.peakEnergy;
    values[STOP] = wishToStop ? 1 : 0;
    const own = this.positives.map((_, index) => values[FIRST_QUANTITY + 2 * index]);
    this.maxima.agree();
    const index = own.findIndex((_, index) => values[FIRST_QUANTITY + 2 * index] >= 0);
    return index < 0 ? undefined : this.locate(index, own[index] === values[FIRST_QUANTITY + 2 * index]);
  }

  get finite(): boolean {
    return this.maxima.values[NOT_FINITE] === 0;
  }

  get stopWished(): boolean {
    return this.maxima.values[STOP] > 0;
  }

  /** m/s */
  get wind(): number {
    return Math.sqrt(2 * this.maxima.values[ENERGY]);
  }

  /** The greatest depth or temperature; 0 where there is neither. */
  get peak(): number {
    return this.maxima.values[FIRST_QUANTITY + 1] ?? 0;
  }

  /** Of equally bad places the first is taken, whichever ranks have them. */
  private locate(index: number, isHere: boolean): Breach {
    const { sphere, levels } = this.core;
    const { nlon, longitudes, latitudes } = sphere.grid;
    const place = -globalMaximum(sphere.communicator, isHere ? -this.places[index] : Number.NEGATIVE_INFINITY);
    const [row, point] = [Math.floor(place / (2 * nlon)), place % (2 * nlon)];
    return {
      quantity: this.positives[index],
      value: -this.maxima.values[FIRST_QUANTITY + 2 * index],
      level: row % levels.count,
      lon: longitudes[point >> 1],
      lat: (point & 1 ? -1 : 1) * latitudes[Math.floor(row / levels.count)],
    };
  }
}
