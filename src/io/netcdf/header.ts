// Reads the header of a classic NetCDF file: CDF-1, the 64-bit offset CDF-2, or CDF-5.

import { roundUp } from "../../base/arrays.js";
import { type Attributes, numbersOfType } from "../../base/dataset.js";
import type { BinaryFile } from "../files.js";
import { decode, Tag, TYPE_NAMES, TYPES, type TypeName } from "./types.js";

export interface StoredVariable {
  readonly name: string;
  readonly type: TypeName;
  readonly dimensions: string[];
  readonly shape: number[];
  readonly attributes: Attributes;
  readonly isRecord: boolean;
  readonly begin: number;
  /** Of one record, or of the whole variable. */
  readonly bytes: number;
}

export interface Header {
  readonly version: number;
  readonly records: number;
  readonly recordBytes: number;
  readonly dimensions: Map<string, number>;
  readonly attributes: Attributes;
  readonly variables: StoredVariable[];
}

class HeaderCursor {
  private position = 4;

  constructor(
    private readonly file: BinaryFile,
    private readonly version: number,
  ) {}

  damaged(what: string): never {
    return this.file.refuse(`its NetCDF header is damaged (${what}, near byte ${this.position})`);
  }

  bytes(length: number): Buffer {
    const bytes = this.file.read(this.position, length);
    this.position += roundUp(length, 4);
    return bytes;
  }

  integer(wide = false): number {
    return wide ? Number(this.bytes(8).readBigUInt64BE()) : this.bytes(4).readUInt32BE();
  }

  count(): number {
    return this.integer(this.version === 5);
  }

  /** Every item takes bytes, so a wrong count ends at the end of the file. */
  repeat<T>(count: number, item: () => T): T[] {
    if (count > Math.min(this.file.size / 4, 1e5)) this.damaged("an impossible count");
    return Array.from({ length: count }, item);
  }

  list<T>(tag: number, item: () => T): T[] {
    const found = this.integer();
    const count = this.count();
    if (found !== tag && (found !== 0 || count !== 0)) this.damaged("a wrong tag");
    return this.repeat(count, item);
  }

  name(): string {
    return this.bytes(this.count()).toString();
  }

  type(): TypeName {
    return TYPE_NAMES[this.integer() - 1] ?? this.damaged("an unknown type");
  }

  attributes(): Attributes {
    const entries = this.list(Tag.attributes, () => {
      const name = this.name();
      const type = this.type();
      const bytes = this.bytes(this.count() * TYPES[type].BYTES_PER_ELEMENT);
      return [
        name,
        type === "char"
          ? bytes.toString().replace(/\0+$/, "")
          : numbersOfType([...decode(bytes, type)], type === "float" || type === "double"),
      ];
    });
    return Object.fromEntries(entries);
  }
}

export function readHeader(file: BinaryFile): Header {
  const version = file.startsWith("CDF") ? file.read(3, 1)[0] : 0;
  if (![1, 2, 5].includes(version)) file.refuse("this is not a NetCDF file of a kind that can be used here");
  const cursor = new HeaderCursor(file, version);
  const records = cursor.count();
  const declared = cursor.list(Tag.dimensions, () => ({ name: cursor.name(), length: cursor.count() }));
  const attributes = cursor.attributes();
  const variables = cursor.list(Tag.variables, (): StoredVariable => {
    const name = cursor.name();
    const axes = cursor.repeat(
      cursor.count(),
      () => declared[cursor.count()] ?? cursor.damaged("an unknown dimension"),
    );
    if (axes.slice(1).some((axis) => axis.length === 0)) cursor.damaged("a misplaced record dimension");
    const attributes = cursor.attributes();
    const type = cursor.type();
    cursor.count(); // The stored size is redundant, and overflows for large variables.
    return {
      name,
      type,
      attributes,
      dimensions: axes.map((axis) => axis.name),
      shape: axes.map((axis) => axis.length || records),
      isRecord: axes[0]?.length === 0,
      begin: cursor.integer(version > 1),
      bytes: axes.reduce((bytes, axis) => bytes * (axis.length || 1), TYPES[type].BYTES_PER_ELEMENT),
    };
  });
  const recorded = variables.filter((variable) => variable.isRecord);
  // A lone record variable is not padded.
  const recordBytes = recorded.reduce(
    (total, { bytes }) => total + (recorded.length > 1 ? roundUp(bytes, 4) : bytes),
    0,
  );
  const dimensions = new Map(declared.map(({ name, length }) => [name, length || records]));
  return { version, records, recordBytes, dimensions, attributes, variables };
}
