import { badInput } from "../../base/errors.js";
import { short } from "../../base/format.js";
import { DEGREE } from "../../grid/grid.js";
import type { Band } from "../../transforms/band.js";
import type { Channel, Extent } from "../../transforms/channel.js";
import { Pipeline } from "../../transforms/pipeline.js";
import type { SpectralField, Wavenumber } from "../../transforms/spectral-field.js";
import type { Core } from "./core.js";
import type { Point } from "./experiment.js";

import { Cursor } from "./points.js";

export function refuseAt({ lon, lat }: Point, cause: string): never {
  return badInput(
    `the initial ${cause} at longitude ${short(lon / DEGREE)}, latitude ${short(lat / DEGREE)}. Check the fields and their units.`,
  );
}

/** A field that also gets the band and the index in its row. */
type FieldOnBand = (point: Point, band: Band, index: number) => number;

/** Samples fields a band at a time and analyses them. */
export class Sampler {
  private readonly pipeline: Pipeline;
  private readonly cursor: Cursor;
  private readonly fills: Record<Extent, ((band: Band, level: number) => void)[]> = { surface: [], levels: [] };
  /** The surface pressure on the band in hand. */
  readonly ps: Float64Array;

  constructor({ sphere, levels }: Core) {
    this.pipeline = new Pipeline(sphere, levels.count);
    this.cursor = new Cursor(sphere.grid, levels);
    this.ps = new Float64Array(sphere.rowLength).fill(levels.surface);
  }

  add(name: string, extent: Extent, value: FieldOnBand): Channel {
    const { cursor, ps } = this;
    const target = this.pipeline.fromGrid(extent);
    this.fills[extent].push((band, k) => {
      const row = target.rows[k];
      for (let i = 0; i < row.length; i++) {
        const point = extent === "surface" ? cursor.onGround(band, i, ps[i]) : cursor.onLevel(band, i, k, ps[i]);
        row[i] = value(point, band, i);
        if (!Number.isFinite(row[i])) refuseAt(cursor, `${name} is ${row[i]}`);
      }
    });
    return target;
  }

  run(before: (band: Band) => void, store: (wave: Wavenumber) => void): void {
    const { fills } = this;
    this.pipeline.allocate();
    this.pipeline.gridPass({
      beginBand(band) {
        before(band);
        for (const fill of fills.surface) fill(band, 0);
      },
      multiply(band, k) {
        for (const fill of fills.levels) fill(band, k);
      },
    });
    this.pipeline.spectralPass(store);
  }
}

/** Sets `out` to the coefficients of one field. */
export function analyseField(core: Core, name: string, out: SpectralField, field: FieldOnBand, extent: Extent): void {
  core.sphere.arena.temporarily(() => {
    const sampler = new Sampler(core);
    const channel = sampler.add(name, extent, field);
    sampler.run(
      () => {},
      (wave) => core.sphere.operators.copy(wave, out, channel),
    );
  });
}
