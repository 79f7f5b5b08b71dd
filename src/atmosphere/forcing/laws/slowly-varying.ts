// A zonal law that changes with time, under a moving surface. Only the nodes that a latitude's pressures reach are
// filled, each from a parabola through its values at the start, the middle and the end of a window of steps.
// At every step the middle node is also computed exactly; where its parabola misses, all nodes are computed exactly.
// The windows are fixed in model time and the choice is by latitude, so restarts and ranks do not matter.

import { BobError } from "../../../base/errors.js";
import type { PerLatitude, Reals } from "../../../kernels/language.js";
import type { Band } from "../../../transforms/band.js";
import { ByPressure, NODES } from "./tabulated.js";

const WINDOW_STEPS = 128;
/** Relative. Interpolation between the nodes errs by more. */
const TOLERANCE = 1e-6;
/** A parabola that bends by more than this fraction of its size may hide a jump. */
const MOST_BEND = 1e-3;
/** A node's record: the source's parabola, the rate's, and 1 + the window that they are for. */
const SOURCE = 0;
const RATE = 3;
const WINDOW = 6;
const RECORD = 7;

export class SlowlyVaryingForcing extends ByPressure {
  private readonly table: Reals = this.newTable();
  private readonly least: PerLatitude = this.core.sphere.newPerLatitude();
  private readonly greatest: PerLatitude = this.core.sphere.newPerLatitude();
  /** By band: [level][latitude][node]. Pages of nodes that are never reached take no memory. */
  private readonly parabolas: Float64Array[] = this.core.sphere.bands.map(
    ({ latitudes }) => new Float64Array(this.core.levels.count * latitudes.length * NODES * RECORD),
  );
  private readonly duration: number = WINDOW_STEPS * this.core.step;

  override beginBand(band: Band): void {
    super.beginBand(band);
    this.kernels.nodesReached(this.least, this.greatest, this.nodes, this.ps);
  }

  protected tableOf(band: Band, k: number, time: number): Reals {
    const { table, coefficients } = this;
    const parabolas = this.parabolas[band.index];
    const window = Math.floor(time / this.duration);
    const place = 2 * (time / this.duration - window) - 1;
    for (let latitude = 0; latitude < band.latitudes.length; latitude++) {
      const first = this.least[latitude] | 0;
      const last = (this.greatest[latitude] | 0) + 1;
      const middle = (first + last) >> 1;
      const records = (k * band.latitudes.length + latitude) * NODES * RECORD;
      const entries = latitude * this.nodes.stride;
      coefficients.evaluate(band, latitude, k, time, this.pressures[middle]);
      const { source, rate } = coefficients;
      const checked = records + middle * RECORD;
      if (parabolas[checked + WINDOW] !== window + 1)
        this.fit(band, latitude, k, middle, window, parabolas.subarray(checked));
      const holds =
        isClose(valueAt(parabolas, checked + SOURCE, place), source) &&
        isClose(valueAt(parabolas, checked + RATE, place), rate);
      for (let node = first; node <= last; node++) {
        const record = records + node * RECORD;
        if (holds && parabolas[record + WINDOW] !== window + 1)
          this.fit(band, latitude, k, node, window, parabolas.subarray(record));
        const nodeSource = valueAt(parabolas, record + SOURCE, place);
        const nodeRate = valueAt(parabolas, record + RATE, place);
        table[entries + 2 * node] = nodeSource;
        table[entries + 2 * node + 1] = nodeRate;
        if (!holds || Number.isNaN(nodeSource + nodeRate)) this.enter(table, band, latitude, k, node, time);
      }
    }
    return table;
  }

  /** A node that has no parabolas gets NaN. */
  private fit(band: Band, latitude: number, k: number, node: number, window: number, record: Float64Array): void {
    const { coefficients } = this;
    try {
      for (let knot = 0; knot < 3; knot++) {
        coefficients.evaluate(band, latitude, k, (window + knot / 2) * this.duration, this.pressures[node]);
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
    record[WINDOW] = window + 1;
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
