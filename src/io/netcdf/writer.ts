import { closeSync, existsSync, fdatasyncSync, ftruncateSync, openSync, statSync } from "node:fs";
import { inspectFile, refuseShortened, replaceFile, replaceWith, writeAt } from "../files.js";
import { readHeader, type StoredVariable } from "./header.js";
import { encodeCount, encodeHeader, isRecordVariable, type Layout, variableBytes } from "./layout.js";
import { decode, encode, type WritableType } from "./types.js";

/** Where the header counts the records. */
const RECORD_COUNT = 4;

/** Refuses to go on with a file that another program has rearranged. */
export function checkLayout(path: string, layout: Layout): void {
  inspectFile(path, (file) => {
    const stored = readHeader(file).variables;
    const altered = layout.variables.find((variable) => {
      const { name, type, dimensions, values } = variable;
      const found = stored.find((each) => each.name === name);
      if (!found && variable.optional) return false;
      if (
        found?.type !== type ||
        found.dimensions.join() !== dimensions.join() ||
        found.bytes !== variableBytes(layout, variable)
      )
        return true;
      return (
        values &&
        decode(file.read(found.begin, found.bytes), type).some(
          (value, i) => !(Math.abs(value - values[i]) <= (type === "float" ? 1e-6 : 1e-9) * Math.abs(value)),
        )
      );
    });
    if (altered)
      file.refuse(
        `its ${altered.name} is not as the job wrote it. Restore the file, or start a new job from the restart with --ini`,
      );
  });
}

/** Appends records. The header counts one only when it is whole, so the file is readable at every moment. */
export class NetcdfWriter {
  private readonly file: number;
  private readonly variables: Map<string, StoredVariable>;
  private readonly recordBytes: number;
  private readonly end: number;
  private readonly version: number;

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

  /** Writes a whole file, which takes the path's place only when it is complete. */
  static replace(path: string, layout: Layout, fill: (file: NetcdfWriter) => void, partialPath?: string): void {
    const write = (partial: string): void => {
      const file = NetcdfWriter.create(partial, layout);
      try {
        fill(file);
        file.sync();
      } finally {
        file.close();
      }
    };
    replaceWith(path, write, partialPath);
  }

  /** Opens a file to go on after its first `records`, and changes nothing yet. */
  constructor(
    path: string,
    private records: number,
  ) {
    if (!existsSync(path)) refuseShortened(path);
    const header = inspectFile(path, readHeader);
    const { size } = statSync(path);
    const first = Math.min(size, ...header.variables.filter(({ isRecord }) => isRecord).map(({ begin }) => begin));
    this.end = first + records * header.recordBytes;
    if (header.records < records || size < this.end) refuseShortened(path);
    this.variables = new Map(header.variables.map((variable) => [variable.name, variable]));
    this.version = header.version;
    this.recordBytes = header.recordBytes;
    this.file = openSync(path, "r+");
  }

  /** Drops the records after those that it was opened with. */
  rewind(): void {
    writeAt(this.file, encodeCount(this.records, this.version), RECORD_COUNT);
    ftruncateSync(this.file, this.end);
  }

  /** Writes big-endian bytes as the index-th equal piece of a variable, in the record in hand. */
  writePiece(name: string, index: number, bytes: Uint8Array): void {
    const { begin, isRecord } = this.variable(name);
    writeAt(this.file, bytes, begin + (isRecord ? this.records * this.recordBytes : 0) + index * bytes.length);
  }

  write(name: string, values: ArrayLike<number>, piece = 0): void {
    this.writePiece(name, piece, encode(values, this.variable(name).type as WritableType));
  }

  has(name: string): boolean {
    return this.variables.has(name);
  }

  endRecord(): void {
    writeAt(this.file, encodeCount(++this.records, this.version), RECORD_COUNT);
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
