import { closeSync, fdatasyncSync, ftruncateSync, openSync } from "node:fs";
import { inspectFile, replaceFile, writeAt } from "../files.js";
import { readHeader, type StoredVariable } from "./header.js";
import { encodeHeader, isRecordVariable, type Layout, variableBytes } from "./layout.js";
import { encode, type WritableType } from "./types.js";

/** Where the header counts the records. */
const RECORD_COUNT = 4;

/** Appends records. The header counts one only when it is whole, so the file is readable at every moment. */
export class NetcdfWriter {
  private readonly file: number;
  private readonly variables: Map<string, StoredVariable>;
  private readonly recordBytes: number;

  static create(path: string, layout: Layout): NetcdfWriter {
    replaceFile(path, (append) => {
      append(encodeHeader(layout));
      for (const variable of layout.variables) {
        if (isRecordVariable(layout, variable)) continue;
        append(
          variable.values ? encode(variable.values, variable.type) : Buffer.alloc(variableBytes(layout, variable)),
        );
      }
    });
    return new NetcdfWriter(path, 0);
  }

  /** Continues a file after its first `records`, dropping any others. */
  constructor(
    path: string,
    public records: number,
  ) {
    const { header, end } = inspectFile(path, (file) => {
      const header = readHeader(file);
      const first = Math.min(...header.variables.filter((v) => v.isRecord).map((v) => v.begin));
      const end = Number.isFinite(first) ? first + records * header.recordBytes : file.size;
      if (header.records < records || file.size < end) {
        file.refuse(
          `it has fewer than the ${records} records that restart.nc expects. Restore it, or start anew with --ini`,
        );
      }
      return { header, end };
    });
    this.variables = new Map(header.variables.map((variable) => [variable.name, variable]));
    this.recordBytes = header.recordBytes;
    this.file = openSync(path, "r+");
    writeAt(this.file, encode([records], "int"), RECORD_COUNT);
    ftruncateSync(this.file, end);
  }

  /** Writes big-endian bytes as the index-th equal piece of a variable, in the record in hand. */
  writePiece(name: string, index: number, bytes: Uint8Array): void {
    const { begin, isRecord } = this.variable(name);
    writeAt(this.file, bytes, begin + (isRecord ? this.records * this.recordBytes : 0) + index * bytes.length);
  }

  write(name: string, values: ArrayLike<number>): void {
    this.writePiece(name, 0, encode(values, this.variable(name).type as WritableType));
  }

  endRecord(): void {
    writeAt(this.file, encode([++this.records], "int"), RECORD_COUNT);
  }

  sync(): void {
    fdatasyncSync(this.file);
  }

  close(): void {
    closeSync(this.file);
  }

  private variable(name: string): StoredVariable {
    const variable = this.variables.get(name);
    if (!variable) throw new Error(`the file has no variable ${name}`);
    return variable;
  }
}
