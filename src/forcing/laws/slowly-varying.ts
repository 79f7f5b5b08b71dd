// A zonal law that changes with time, under a moving surface. Only the nodes that a latitude's pressures reach are
// filled, each from a parabola through its values at the start, the middle and the end of a window of steps.
// At every step the middle node is also computed exactly; where its parabola misses, so are all the others.
// The windows are fixed in model time and the choice is by latitude, so restarts and ranks do not matter.

import { BobError } from "../../base/errors.js";
import type { Doubles, PerLatitude } from "../../kernels/language.js";
import type { Band } from "../../transforms/band.js";
import { ByPressure, NODES } from "./tabulated.js";

const WINDOW_STEPS = 64;
/** Relative. Interpolation between the nodes errs by more. */
const TOLERANCE = 1e-6;
/** A parabola that bends by more than this fraction of its size may hide a jump. */
const MOST_BEND = 1e-3;
/** A node's record: the source's parabola, the rate's, and 1 + the window that they are for. */
const [SOURCE, RATE, WINDOW, RECORD] = [0, 3, 6, 7];

export class SlowlyVaryingForcing extends ByPressure {
  private readonly table: Doubles = this.newTable();
  private readonly least: PerLatitude = this.core.sphere.newPerLatitude();
  private readonly greatest: PerLatitude = this.core.sphere.newPerLatitude();
  /** By band: [level][latitude][node]. Pages of nodes that are never reached take no memory. */
  private readonly parabolas: Float64Array[] = this.core.sphere.bands.map(
    ({ latitudes }) => new Float64Array(this.core.levels.count * latitudes.length * NODES * RECORD),
  );
  private readonly duration: number = WINDOW_STEPS * this.core.step;
  private window = 0;
  /** The place in the window, from −1 to 1. */
  private place = Number.NaN;

  override beginBand(band: Band): void {
    super.beginBand(band);
    this.kernels.nodesReached(this.least, this.greatest, this.nodes, this.ps);
  }

  protected tableOf(band: Band, k: number, time: number): Doubles {
    const { table, coefficients } = this;
    this.window = Math.floor(time / this.duration);
    this.place = 2 * (time / this.duration - this.window) - 1;
    for (let latitude = 0; latitude < band.latitudes.length; latitude++) {
      const [first, last] = [this.least[latitude], this.greatest[latitude] + 1];
      const middle = (first + last) >> 1;
      const at = latitude * this.nodes.stride + 2 * middle;
      this.interpolate(band, latitude, k, middle);
      coefficients.evaluate(band, latitude, k, time, this.pressures[middle]);
      const holds = isClose(table[at], coefficients.source) && isClose(table[at + 1], coefficients.rate);
      for (let node = first; node <= last; node++)
        if (!holds || !this.interpolate(band, latitude, k, node)) this.enter(table, band, latitude, k, node, time);
    }
    return table;
  }

  /** Enters a node from its parabolas, and returns whether it has any. */
  private interpolate(band: Band, latitude: number, k: number, node: number): boolean {
    const { table, place } = this;
    const parabolas = this.parabolas[band.index];
    const record = ((k * band.latitudes.length + latitude) * NODES + node) * RECORD;
    if (parabolas[record + WINDOW] !== this.window + 1) this.fit(band, latitude, k, node, parabolas.subarray(record));
    const at = latitude * this.nodes.stride + 2 * node;
    table[at] = valueAt(parabolas, record + SOURCE, place);
    table[at + 1] = valueAt(parabolas, record + RATE, place);
    return !Number.isNaN(table[at] + table[at + 1]);
  }

  private fit(band: Band, latitude: number, k: number, node: number, record: Float64Array): void {
    const { coefficients } = this;
    try {
      for (let knot = 0; knot < 3; knot++) {
        coefficients.evaluate(band, latitude, k, (this.window + knot / 2) * this.duration, this.pressures[node]);
        record[SOURCE + knot] = coefficients.source;
        record[RATE + knot] = coefficients.rate;
      }
    } catch (error) {
      // A module need have no values beyond the times of its job.
      if (!(error instanceof BobError)) throw error;
      record.fill(Number.NaN, 0, WINDOW);
    }
    toParabola(record, SOURCE);
    toParabola(record, RATE);
    record[WINDOW] = this.window + 1;
  }
}

/** From the values at −1, 0 and 1 to the coefficients of 1, x and x². */
function toParabola(record: Float64Array, at: number): void {
  const [start, middle, end] = [record[at], record[at + 1], record[at + 2]];
  const bend = (start + end) / 2 - middle;
  record[at] = Math.abs(bend) <= MOST_BEND * (Math.abs(start) + Math.abs(end)) ? middle : Number.NaN;
  record[at + 1] = (end - start) / 2;
  record[at + 2] = bend;
}

function valueAt(parabolas: Float64Array, at: number, x: number): number {
  return parabolas[at] + x * (parabolas[at + 1] + x * parabolas[at + 2]);
}

function isClose(estimate: number, value: number): boolean {
  return Math.abs(estimate - value) <= TOLERANCE * Math.abs(value);
}
