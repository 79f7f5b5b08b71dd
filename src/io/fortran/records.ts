// Fortran's unformatted records: an int32 byte count, the payload, and the count again.

import type { BinaryFile } from "../files.js";
import { type ByteOrder, encode } from "../netcdf/types.js";

export interface RecordPlace {
  readonly position: number;
  readonly length: number;
}

export function recordMarker(length: number): Buffer {
  return encode([length], "int", "LE");
}

export function record(values: ArrayLike<number>, type: "float" | "double"): Buffer {
  const payload = encode(values, type, "LE");
  return Buffer.concat([recordMarker(payload.length), payload, recordMarker(payload.length)]);
}

function markerAt(file: BinaryFile, position: number, order: ByteOrder): number {
  return file.read(position, 4)[order === "BE" ? "readUInt32BE" : "readUInt32LE"]();
}

/** The record that starts at a position, if its two counts agree. */
export function recordAt(file: BinaryFile, position: number, order: ByteOrder): RecordPlace | undefined {
  if (position + 8 > file.size) return undefined;
  const length = markerAt(file, position, order);
  const whole =
    length > 0 && position + length + 8 <= file.size && markerAt(file, position + 4 + length, order) === length;
  return whole ? { position: position + 4, length } : undefined;
}

/** The byte order in which the file starts with a record. */
export function recordOrder(file: BinaryFile): ByteOrder | undefined {
  return (["LE", "BE"] as const).find((order) => recordAt(file, 0, order));
}
