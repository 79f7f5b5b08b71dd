// Encodes the header of a NetCDF file: the 64-bit offset CDF-2, or CDF-5 where a variable is too large for that.

import { roundUp } from "../../base/arrays.js";
import { type Attributes, UNLIMITED } from "../../base/dataset.js";
import { encode, Tag, TYPE_NAMES, TYPES, type WritableType } from "./types.js";

/** Bytes in a variable, or in one record of it. */
const LARGEST_IN_CDF2 = 2 ** 32 - 4;

export interface VariableLayout {
  readonly name: string;
  readonly type: WritableType;
  readonly dimensions: readonly string[];
  readonly attributes: Attributes;
  /** It restates others, and a file of an older release, which a job may go on with, lacks it. */
  readonly optional?: boolean;
  /** For a variable whose values are known at the start. */
  readonly values?: ArrayLike<number>;
}

export interface Layout {
  readonly dimensions: Readonly<Record<string, number>>;
  readonly attributes: Attributes;
  readonly variables: readonly VariableLayout[];
}

function word(value: number): Buffer {
  return encode([value], "int");
}

function padded(bytes: Buffer): Buffer {
  return Buffer.concat([bytes], roundUp(bytes.length, 4));
}

/** A count or a length, which has 64 bits in CDF-5. */
export function encodeCount(value: number, version: number): Buffer {
  return version === 5 ? encode([Math.floor(value / 2 ** 32), value % 2 ** 32], "int") : word(value);
}

function counted(text: string, version: number): Buffer[] {
  return [encodeCount(Buffer.byteLength(text), version), padded(Buffer.from(text))];
}

function typeCode(type: WritableType): Buffer {
  return word(TYPE_NAMES.indexOf(type) + 1);
}

function list(tag: number, items: Buffer[][], version: number): Buffer[] {
  return [word(items.length > 0 ? tag : 0), encodeCount(items.length, version), ...items.flat()];
}

/** A fill value must have the type of its variable. */
function attributeList(attributes: Attributes, version: number, variableType: WritableType = "double"): Buffer[] {
  const items = Object.entries(attributes).flatMap(([name, value]) => {
    if (value === undefined) return [];
    if (typeof value === "string") return [[...counted(name, version), typeCode("char"), ...counted(value, version)]];
    const type = name === "_FillValue" ? variableType : "double";
    return [[...counted(name, version), typeCode(type), encodeCount(value.length, version), encode(value, type)]];
  });
  return list(Tag.attributes, items, version);
}

export function isRecordVariable(layout: Layout, variable: VariableLayout): boolean {
  return layout.dimensions[variable.dimensions[0]] === UNLIMITED;
}

/** Of one record, or of the whole variable. */
export function variableBytes(layout: Layout, { type, dimensions }: VariableLayout): number {
  return roundUp(
    dimensions.reduce((bytes, name) => bytes * (layout.dimensions[name] || 1), TYPES[type].BYTES_PER_ELEMENT),
    4,
  );
}

/** The header, with no records yet. The fixed variables follow it in their order, and then the records. */
export function encodeHeader(layout: Layout): Buffer {
  const version = layout.variables.some((variable) => variableBytes(layout, variable) > LARGEST_IN_CDF2) ? 5 : 2;
  const count = (value: number): Buffer => encodeCount(value, version);
  const names = Object.keys(layout.dimensions);
  const begins = new Map(layout.variables.map((variable) => [variable, Buffer.alloc(8)]));
  const variables = [...begins].map(([variable, begin]) => [
    ...counted(variable.name, version),
    count(variable.dimensions.length),
    ...variable.dimensions.map((name) => count(names.indexOf(name))),
    ...attributeList(variable.attributes, version, variable.type),
    typeCode(variable.type),
    count(variableBytes(layout, variable)),
    begin,
  ]);
  const parts = [
    Buffer.from(`CDF${String.fromCharCode(version)}`),
    count(0),
    ...list(
      Tag.dimensions,
      names.map((name) => [...counted(name, version), count(layout.dimensions[name])]),
      version,
    ),
    ...attributeList(layout.attributes, version),
    ...list(Tag.variables, variables, version),
  ];
  let position = parts.reduce((total, part) => total + part.length, 0);
  for (const records of [false, true]) {
    for (const [variable, begin] of begins) {
      if (isRecordVariable(layout, variable) !== records) continue;
      begin.writeBigUInt64BE(BigInt(position));
      position += variableBytes(layout, variable);
    }
  }
  return Buffer.concat(parts);
}
