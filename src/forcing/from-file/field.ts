import { tabulate } from "../../base/arrays.js";
import { log } from "../../base/math.js";
import type { Fluid } from "../../fluid/fluid.js";
import { Cursor } from "../../fluid/points.js";
import type { Lattice } from "../../grid/lattice.js";
import { DOUBLE } from "../../kernels/arena.js";
import type { Doubles, Row } from "../../kernels/language.js";
import type * as RowKernels from "../../kernels/rows.kernel.js";
import type { Band } from "../../transforms/band.js";
import { GridField } from "../../transforms/grid-field.js";
import type * as Kernels from "./field.kernel.js";
import type { Records } from "./records.js";

/** A variable of a file, before there is a grid. */
export interface FileVariable {
  readonly records: Records;
  /** Pa, rising: the levels on which it is kept. A field without levels has one. */
  readonly pressures: readonly number[];
  /** Records count from 0. */
  read(record: number): Pick<Lattice, "at">;
}

interface Slot {
  record: number;
  readonly levels: readonly GridField[];
}

/** Holds the two records around the model time on the model's grid, and interpolates in time and in ln p. */
export class FileField {
  readonly bytesPerPoint: number;
  private readonly kernels: typeof Kernels & typeof RowKernels;
  private readonly slots: Slot[];
  private readonly logPressures: readonly number[];
  private readonly rows: Record<"out" | "logPressure" | "ps", Row>;
  private readonly range: Doubles;

  constructor(
    private readonly fluid: Fluid,
    private readonly variable: FileVariable,
  ) {
    const { sphere, levels } = fluid.core;
    const { records, pressures } = variable;
    const [out, logPressure, fixedPs] = sphere.newRows(3);
    this.kernels = sphere.arena.kernels();
    this.slots = tabulate(records.times.length > 0 ? 2 : 1, () => ({
      record: -1,
      levels: pressures.map(() => new GridField(sphere)),
    }));
    this.bytesPerPoint = this.slots.length * pressures.length * DOUBLE;
    this.logPressures = pressures.map(log);
    this.rows = { out, logPressure, ps: fluid.equations.surface?.pressureRow ?? fixedPs.fill(levels.surface) };
    this.range = sphere.arena.newDoubles(2);
  }

  /** On the level in hand of a step. The row lasts until the next call. */
  at(band: Band, k: number, time: number): Row {
    const { kernels, logPressures, range } = this;
    const { out, logPressure, ps } = this.rows;
    const { a, b } = this.fluid.core.levels;
    const { before, after, weight } = this.variable.records.at(time);
    const [first, second] = [this.slotOf(before, after), this.slotOf(after, before)];
    const level = (j: number): Kernels.Blended => ({
      before: first.levels[j].rows[band.index],
      after: second.levels[j].rows[band.index],
      weight,
    });
    if (logPressures.length < 2) {
      kernels.blendRecords(out, level(0));
      return out;
    }
    kernels.logPressureOf(logPressure, ps, (a[k] + a[k + 1]) / 2, (b[k] + b[k + 1]) / 2);
    kernels.rowExtremes(range, logPressure);
    const [highest, lowest] = [...range].map((x) =>
      Math.max(
        0,
        logPressures.findLastIndex((top, j) => top <= x && j < logPressures.length - 1),
      ),
    );
    for (let j = highest; j <= lowest; j++) {
      const [top, depth] = [logPressures[j], logPressures[j + 1] - logPressures[j]];
      kernels.interpolateRecords(out, logPressure, level(j), level(j + 1), {
        from: j > highest ? top : Number.NEGATIVE_INFINITY,
        top,
        depth,
      });
    }
    return out;
  }

  private slotOf(record: number, spared: number): Slot {
    const held = this.slots.find((slot) => slot.record === record);
    if (held) return held;
    const slot = this.slots.find((each) => each.record !== spared) ?? this.slots[0];
    const { sphere, levels } = this.fluid.core;
    const [lattice, cursor] = [this.variable.read(record), new Cursor(sphere.grid, levels)];
    for (const [j, { rows }] of slot.levels.entries()) {
      for (const band of sphere.bands) {
        for (let i = 0; i < sphere.rowLength; i++) {
          const { lon, lat } = cursor.onGround(band, i);
          rows[band.index][i] = lattice.at(lon, lat, this.variable.pressures[j]);
        }
      }
    }
    slot.record = record;
    return slot;
  }
}
