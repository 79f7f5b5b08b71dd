// What the page is given of a model's state.

import type { FrameFields } from "../../engine/page.js";
import type { Row } from "../../kernels/language.js";
import type { Band } from "../../transforms/band.js";
import { measureSpectra } from "../diagnostics/spectra.js";
import { GridView, type Rows } from "../fluid/view.js";
import type { Simulation } from "../model/simulation.js";

function copyLines(out: Float32Array, row: Row, { latitudes }: Band): void {
  for (const [place, { index }] of latitudes.entries()) {
    let at = (index * row.length) / latitudes.length;
    for (let i = place; i < row.length; i += latitudes.length) out[at++] = row[i];
  }
}

function takeMeans(out: Float32Array, row: Row, { latitudes }: Band): void {
  for (const [place, { index }] of latitudes.entries()) {
    let total = 0;
    for (let i = place; i < row.length; i += latitudes.length) total += row[i];
    out[index] = (total * latitudes.length) / row.length;
  }
}

/** Reads only the level that is shown, since whole fields would cost several steps. */
export class FrameReader {
  private readonly view: GridView;
  private readonly fields: Record<"field" | "u" | "v", Rows>;

  constructor(
    private readonly simulation: Simulation,
    variable: string,
  ) {
    const view = new GridView(simulation.fluid);
    this.fields = { field: view.field(variable), u: view.field("u"), v: view.field("v") };
    this.view = view;
    view.allocate();
  }

  read(level: number): FrameFields {
    const { simulation, view, fields } = this;
    const { fluid, leapfrog, whole } = simulation;
    const { nlon, nlat } = view.sphere.grid;
    const [field, u, v] = [0, 1, 2].map(() => new Float32Array(nlon * nlat));
    const zonalMeans = new Float32Array(fluid.core.levels.count * nlat);
    view.forEachBand(leapfrog.time, (band) => {
      copyLines(field, fields.field()[level] ?? fields.field()[0], band);
      copyLines(u, fields.u()[level], band);
      copyLines(v, fields.v()[level], band);
      for (const [k, row] of fields.u().entries()) takeMeans(zonalMeans.subarray(k * nlat), row, band);
    });
    const { ke_rotational: rotational, ke_divergent: divergent } = measureSpectra(fluid, whole, (field) =>
      field.level(level),
    );
    const spectrum = Float32Array.from(rotational, (energy, n) => energy + divergent[n]);
    return { field, east: u, north: v, zonalMeans, spectrum };
  }
}
