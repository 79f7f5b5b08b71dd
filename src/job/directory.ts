import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { AppendRow, Directory, RecordFile } from "../engine/output.js";
import { AppendFile } from "../io/append-file.js";
import { replaceFile } from "../io/files.js";
import { record, recordMarker } from "../io/fortran/records.js";
import type { Layout } from "../io/netcdf/layout.js";
import { checkLayout, NetcdfWriter } from "../io/netcdf/writer.js";
import { csvLine, openSeries } from "../io/series-file.js";

type GrowingFile = Pick<AppendFile, "rewind" | "sync" | "close">;

/** A job's output files on the disk. Only rank 0 opens any. */
export class JobDirectory implements Directory {
  private files: GrowingFile[] = [];

  constructor(private readonly path: string) {}

  netcdf(name: string, layout: Layout, records: number): RecordFile {
    const path = join(this.path, name);
    if (records > 0 && existsSync(path)) checkLayout(path, layout);
    return this.keep(records > 0 ? new NetcdfWriter(path, records) : NetcdfWriter.create(path, layout));
  }

  table(name: string, columns: readonly string[], records: number): AppendRow {
    const path = join(this.path, name);
    const file = this.keep(openSeries(path, columns, records));
    // A resumed job keeps the columns that it began with, which may be fewer.
    const header = records > 0 ? readFileSync(path, "utf8").split(/\r?\n/, 1)[0].split(",") : columns;
    const places = header.length === columns.length ? [...columns.keys()] : header.map((each) => columns.indexOf(each));
    return (values) => file.append(csvLine(places.map((place) => values[place] ?? "")));
  }

  fortranRecords(name: string, length: number, records: number): AppendRow {
    const file = this.keep(new AppendFile(join(this.path, name), records * (4 * length + 8)));
    return (values) => file.append(record(values, "float"));
  }

  replaceNetcdf(name: string, layout: Layout, fill: (file: RecordFile) => void): void {
    NetcdfWriter.replace(join(this.path, name), layout, fill);
  }

  replaceFortranRecord(name: string, bytes: number, fill: (append: (bigEndian: Uint8Array) => void) => void): void {
    const withMarkers = (append: (piece: Uint8Array) => void): void => {
      append(recordMarker(bytes));
      fill((piece) => append(Buffer.from(piece).swap32()));
      append(recordMarker(bytes));
    };
    replaceFile(join(this.path, name), withMarkers, true);
  }

  dropOnRewind(isLater: (name: string) => boolean): void {
    const rewind = (): void => {
      for (const name of readdirSync(this.path).filter(isLater)) rmSync(join(this.path, name));
    };
    this.keep({ rewind, sync() {}, close() {} });
  }

  /** Drops what a resumed job wrote after its restart. */
  rewind(): void {
    for (const file of this.files) file.rewind();
  }

  sync(): void {
    for (const file of this.files) file.sync();
  }

  close(): void {
    for (const file of this.files) file.close();
    this.files = [];
  }

  private keep<File extends GrowingFile>(file: File): File {
    this.files.push(file);
    return file;
  }
}
