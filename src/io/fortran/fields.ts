// The Fortran program's field and zonal-mean files: bare singles, with or without record markers.

import { basename } from "node:path";
import { type BinaryFile, inspectFile } from "../files.js";
import { type ByteOrder, decode } from "../netcdf/types.js";
import { recordAt, recordOrder } from "./records.js";

export interface FieldName {
  /** z, d, t or u; later versions have h. */
  readonly letter: string;
  /** The output's number; none for zonal means. */
  readonly count?: number;
}

export function parseFieldName(path: string): FieldName | undefined {
  const name = basename(path);
  const [, letter, count] =
    /(?:^|\.)([zdthuv])\.(\d{4,})$/.exec(name) ??
    /(?:^|\.)([uth])\.zavg$/.exec(name) ??
    /^zavg\.([uth])$/.exec(name) ??
    [];
  return letter ? { letter, count: count === undefined ? undefined : Number(count) } : undefined;
}

/** Swapped bytes make exponents random, so the right order is the one with more numbers of a physical size. */
function plausibleOrder(bytes: Uint8Array): ByteOrder {
  const score = (order: ByteOrder): number =>
    decode(bytes, "float", order).filter((x) => x === 0 || (Math.abs(x) > 1e-22 && Math.abs(x) < 1e8)).length;
  return score("BE") > score("LE") ? "BE" : "LE";
}

function markedRecords(file: BinaryFile, order: ByteOrder): Float64Array[] {
  const records: Float64Array[] = [];
  for (let position = 0; position < file.size; ) {
    const place =
      recordAt(file, position, order) ??
      file.refuse(`it is truncated or damaged at byte ${position}, in record ${records.length + 1}`);
    if (place.length % 4 !== 0)
      file.refuse(`record ${records.length + 1} has ${place.length} bytes, which are no whole number of singles`);
    records.push(decode(file.read(place.position, place.length), "float", order));
    position += place.length + 8;
  }
  return records;
}

/** The records of a file; without markers the whole of it is one. */
export function readFieldFile(path: string): { records: Float64Array[]; marked: boolean; order: ByteOrder } {
  return inspectFile(path, (file) => {
    const marked = recordOrder(file);
    if (marked) return { records: markedRecords(file, marked), marked: true, order: marked };
    if (file.size === 0 || file.size % 4 !== 0)
      file.refuse(`it is truncated: ${file.size} bytes are no whole number of singles`);
    const bytes = file.read(0, file.size);
    const order = plausibleOrder(bytes);
    return { records: [decode(bytes, "float", order)], marked: false, order };
  });
}
