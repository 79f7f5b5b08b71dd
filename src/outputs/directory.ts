import type { Layout } from "../io/netcdf/layout.js";

export interface RecordFile {
  write(name: string, values: ArrayLike<number>): void;
  /** Writes big-endian bytes as the index-th equal piece of a variable. */
  writePiece(name: string, index: number, bytes: Uint8Array): void;
  has(name: string): boolean;
  endRecord(): void;
}

export type AppendRow = (values: ArrayLike<number>) => void;

/** Where outputs go. A file that grows is opened to go on after its first `records`, or anew if there are none. */
export interface Directory {
  netcdf(name: string, layout: Layout, records: number): RecordFile;
  table(name: string, columns: readonly string[], records: number): AppendRow;
  /** Unformatted records of `length` singles each. */
  fortranRecords(name: string, length: number, records: number): AppendRow;
  /** These write a whole file, which takes its name only when it is complete. */
  replaceNetcdf(name: string, layout: Layout, fill: (file: RecordFile) => void): void;
  replaceFortranRecord(name: string, bytes: number, fill: (append: (bigEndian: Uint8Array) => void) => void): void;
  /** Names the whole files that a resumed job wrote after its restart. */
  dropOnRewind(isLater: (name: string) => boolean): void;
}
