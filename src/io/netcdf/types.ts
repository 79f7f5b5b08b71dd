// The value types of classic NetCDF, which stores everything big-endian.

import { endianness } from "node:os";

/** In the order of their codes, from 1. The last five belong to the CDF-5 variant. */
export const TYPES = {
  byte: Int8Array,
  char: Uint8Array,
  short: Int16Array,
  int: Int32Array,
  float: Float32Array,
  double: Float64Array,
  ubyte: Uint8Array,
  ushort: Uint16Array,
  uint: Uint32Array,
  int64: BigInt64Array,
  uint64: BigUint64Array,
} as const;

export type TypeName = keyof typeof TYPES;
export const TYPE_NAMES = Object.keys(TYPES) as TypeName[];
export type WritableType = "char" | "short" | "int" | "float" | "double";
export type ByteOrder = "BE" | "LE";

export const Tag = { dimensions: 10, variables: 11, attributes: 12 } as const;

function reorder(bytes: Buffer, type: TypeName, order: ByteOrder): Buffer {
  const width = TYPES[type].BYTES_PER_ELEMENT;
  if (order === endianness() || width === 1) return bytes;
  return width === 2 ? bytes.swap16() : width === 4 ? bytes.swap32() : bytes.swap64();
}

export function encode(values: ArrayLike<number>, type: WritableType, order: ByteOrder = "BE"): Buffer {
  const typed = new TYPES[type](values.length);
  typed.set(values);
  return reorder(Buffer.from(typed.buffer), type, order);
}

export function decode(bytes: Uint8Array, type: TypeName, order: ByteOrder = "BE"): Float64Array {
  const { buffer } = new Uint8Array(bytes);
  reorder(Buffer.from(buffer), type, order);
  return asDoubles(new TYPES[type](buffer));
}

/** In the stored type, but for 64-bit integers. It takes over the bytes, which must fill their buffer. */
export function decodeInPlace(bytes: Buffer, type: TypeName): ArrayLike<number> {
  return asNumbers(new TYPES[type](reorder(bytes, type, "BE").buffer as ArrayBuffer));
}

export function asNumbers(values: ArrayLike<number> | BigInt64Array | BigUint64Array): ArrayLike<number> {
  return values instanceof BigInt64Array || values instanceof BigUint64Array ? asDoubles(values) : values;
}

export function asDoubles(values: ArrayLike<number> | BigInt64Array | BigUint64Array): Float64Array {
  if (values instanceof Float64Array) return values;
  if (values instanceof BigInt64Array || values instanceof BigUint64Array) return Float64Array.from(values, Number);
  return new Float64Array(values);
}
