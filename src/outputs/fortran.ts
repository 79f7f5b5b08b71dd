// The Fortran program's field and zonal-mean files.

import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { badInput } from "../base/errors.js";
import { size } from "../base/format.js";
import { jobName } from "../config/settings.js";
import { ZonalSections, zonalMeans } from "../diagnostics/zonal.js";
import type { GridView, Rows } from "../fluid/view.js";
import { longitudeCount } from "../grid/grid.js";
import { AppendFile } from "../io/append-file.js";
import { replaceFile } from "../io/files.js";
import { LARGEST_RECORD, record, recordMarker } from "../io/fortran/records.js";
import { stepsIn } from "../settings/interval.js";
import { newGatheringPlace, WholeField } from "../transforms/whole-field.js";
import type { OpenFile, Output, OutputContext } from "./output.js";

/** The variable behind each letter of a file name; t is height or θ, whichever the equations have. */
function lettered(view: GridView, names: Record<string, string>): [string, string][] {
  return Object.entries({ ...names, t: "h" in view.recipes ? "h" : "theta" }).filter(
    ([, name]) => name in view.recipes,
  );
}

export class FortranFields implements Output {
  readonly every: number;
  readonly buffers: [string, WholeField, Rows][];
  private readonly recordBytes: number;
  private directory?: string;
  private count = 0;

  constructor(private readonly context: OutputContext) {
    const { settings, view } = context;
    // From the settings, since the plan's model has a smaller grid.
    const nlon = longitudeCount(settings.res);
    this.recordBytes = 4 * settings.plev * nlon * (nlon / 2);
    if (this.recordBytes > LARGEST_RECORD)
      badInput(
        `a field has ${size(this.recordBytes)}, and a Fortran record holds 2 GiB at most. Leave out --format bob.`,
      );
    const levels = view.fluid.core.levels.map((k) => k);
    const whole = newGatheringPlace(view.sphere);
    this.every = stepsIn(settings.every, settings.tstd);
    this.buffers = lettered(view, { z: "vor", d: "div" }).map(([letter, name]) => [
      letter,
      new WholeField(view.sphere, levels, 32, whole),
      view.field(name),
    ]);
  }

  open(directory: string, records: number): OpenFile[] {
    const prefix = jobName(this.context.settings);
    const countOf = (name: string): number =>
      Number(name.startsWith(prefix) ? /^\.[zdt]\.(\d+)$/.exec(name.slice(prefix.length))?.[1] : undefined);
    const rewind = (): void => {
      for (const name of readdirSync(directory)) if (countOf(name) >= records) rmSync(join(directory, name));
    };
    this.directory = directory;
    this.count = records;
    return [{ rewind, sync() {}, close() {} }];
  }

  capture(): void {
    for (const [, buffer, rows] of this.buffers) buffer.capture(this.context.view.band, rows());
  }

  write(): void {
    const { settings } = this.context;
    const marker = recordMarker(this.recordBytes);
    for (const [letter, buffer] of this.buffers) {
      const fill = (append: (bytes: Uint8Array) => void): void => {
        append(marker);
        buffer.gather((piece) => append(Buffer.from(piece).swap32()));
        append(marker);
      };
      const name = `${jobName(settings)}.${letter}.${String(this.count).padStart(4, "0")}`;
      if (this.directory) replaceFile(join(this.directory, name), fill, true);
      else fill(() => {});
    }
    this.count++;
  }
}

export class FortranZonalMeans implements Output {
  readonly every: number;
  private readonly letters: string[];
  private readonly sections: ZonalSections;
  private files: AppendFile[] = [];

  constructor(private readonly context: OutputContext) {
    const { settings, view } = context;
    const chosen = lettered(view, { u: "u" });
    this.every = stepsIn(settings.output.zonal_every, settings.tstd);
    this.letters = chosen.map(([letter]) => letter);
    this.sections = new ZonalSections(
      view,
      zonalMeans(view).filter(({ name }) => chosen.some(([, wanted]) => wanted === name)),
    );
  }

  open(directory: string, records: number): OpenFile[] {
    const { settings, view } = this.context;
    const recordBytes = 4 * settings.plev * view.sphere.grid.nlat + 8;
    this.files = this.letters.map(
      (letter) => new AppendFile(join(directory, `${jobName(settings)}.${letter}.zavg`), records * recordBytes),
    );
    return this.files;
  }

  capture(): void {
    this.sections.capture();
  }

  write(): void {
    const values = this.sections.gather();
    for (const [index, file] of this.files.entries()) file.append(record(this.sections.part(values, index), "float"));
  }
}
