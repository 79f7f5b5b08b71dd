// Encodes the header of a 64-bit offset NetCDF file (CDF-2).

import { roundUp } from "../../base/arrays.js";
import type { Attributes } from "../../base/dataset.js";
import { badInput } from "../../base/errors.js";
import { encode, Tag, TYPE_NAMES, TYPES, type WritableType } from "./types.js";

/** The length of the record dimension. */
export const UNLIMITED = 0;

export interface VariableLayout {
  readonly name: string;
  readonly type: WritableType;
  readonly dimensions: readonly string[];
  readonly attributes: Attributes;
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

function counted(text: string): Buffer[] {
  return [word(Buffer.byteLength(text)), padded(Buffer.from(text))];
}

function typeCode(type: WritableType): Buffer {
  return word(TYPE_NAMES.indexOf(type) + 1);
}

function list(tag: number, items: Buffer[][]): Buffer[] {
  return [word(items.length > 0 ? tag : 0), word(items.length), ...items.flat()];
}

/** A fill value must have the type of its variable. */
function attributeList(attributes: Attributes, variableType: WritableType = "double"): Buffer[] {
  const items = Object.entries(attributes).flatMap(([name, value]) => {
    if (value === undefined) return [];
    if (typeof value === "string") return [[...counted(name), typeCode("char"), ...counted(value)]];
    const type = name === "_FillValue" ? variableType : "double";
    return [[...counted(name), typeCode(type), word(value.length), encode(value, type)]];
  });
  return list(Tag.attributes, items);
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
  const names = Object.keys(layout.dimensions);
  const begins = new Map(layout.variables.map((variable) => [variable, Buffer.alloc(8)]));
  const variables = [...begins].map(([variable, begin]) => [
    ...counted(variable.name),
    word(variable.dimensions.length),
    ...variable.dimensions.map((name) => word(names.indexOf(name))),
    ...attributeList(variable.attributes, variable.type),
    typeCode(variable.type),
    word(variableBytes(layout, variable)),
    begin,
  ]);
  const parts = [
    Buffer.from("CDF\x02"),
    word(0),
    ...list(
      Tag.dimensions,
      names.map((name) => [...counted(name), word(layout.dimensions[name])]),
    ),
    ...attributeList(layout.attributes),
    ...list(Tag.variables, variables),
  ];
  let position = parts.reduce((total, part) => total + part.length, 0);
  for (const records of [false, true]) {
    for (const [variable, begin] of begins) {
      if (isRecordVariable(layout, variable) !== records) continue;
      const bytes = variableBytes(layout, variable);
      if (bytes >= 2 ** 32)
        badInput(`${variable.name} needs more than NetCDF's 4 GiB for one record. Use fewer levels.`);
      begin.writeBigUInt64BE(BigInt(position));
      position += bytes;
    }
  }
  return Buffer.concat(parts);
}
