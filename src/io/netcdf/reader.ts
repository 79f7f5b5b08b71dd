import { tabulate } from "../../base/arrays.js";
import { type Dataset, type DataVariable, using } from "../../base/dataset.js";
import { badInput } from "../../base/errors.js";
import { type BinaryFile, inspectFile, openWith } from "../files.js";
import { openSeriesDataset } from "../series-file.js";
import { readHeader, type StoredVariable } from "./header.js";
import { decode, decodeInPlace, TYPES } from "./types.js";

const HDF5_MAGIC = "\x89HDF";

export function isNetcdf(path: string): boolean {
  return inspectFile(path, (file) => file.startsWith("CDF") || file.startsWith(HDF5_MAGIC));
}

/** What archives ship in the place of NetCDF, by its first bytes. */
const OTHER_FORMATS: readonly [RegExp, string][] = [
  [
    /^PK\p{Cc}{2}/u,
    "this is a zip archive, as the Copernicus store often sends. Unpack it with unzip, and give each file in it.",
  ],
  [/^\p{Cc}\u008b/u, "this file is compressed with gzip. Unpack it with gunzip."],
  [
    /^[\s\S]{0,100}GRIB/,
    "this is a GRIB file. Convert it: cdo -f nc4 copy FILE new.nc, with -setgridtype,regular for a reduced grid.",
  ],
  [/^\s*<(!doctype|html)/i, "this is a web page, perhaps a server's refusal. Download the file again."],
];

function adviceFor(file: BinaryFile): string {
  const start = file.read(0, Math.min(file.size, 128)).toString("latin1");
  const advice = OTHER_FORMATS.find(([magic]) => magic.test(start))?.[1];
  return advice ?? `this is not a NetCDF file.${file.path.endsWith(".ini") ? " A Fortran state goes to --ini." : ""}`;
}

function slabReader(file: BinaryFile, variable: StoredVariable, recordBytes: number): DataVariable["read"] {
  const { shape, isRecord, type } = variable;
  const slab = (leading: number[]): Buffer => {
    let position = variable.begin;
    let bytes = variable.bytes;
    leading.forEach((index, axis) => {
      if (axis > 0 || !isRecord) bytes /= shape[axis];
      position += index * (axis === 0 && isRecord ? recordBytes : bytes);
    });
    return file.read(position, bytes);
  };
  return (...leading) =>
    decode(
      isRecord && leading.length === 0 ? Buffer.concat(tabulate(shape[0], (r) => slab([r]))) : slab(leading),
      type,
    );
}

function boxReader(file: BinaryFile, variable: StoredVariable, recordBytes: number): DataVariable["readBox"] {
  const { shape, isRecord, type, begin } = variable;
  const size = (lengths: readonly number[]): number => lengths.reduce((a, b) => a * b, TYPES[type].BYTES_PER_ELEMENT);
  const strides = shape.map((_, axis) => (axis === 0 && isRecord ? recordBytes : size(shape.slice(axis + 1))));
  return (start, count) => {
    const bytes = Buffer.from(new ArrayBuffer(size(count)));
    let filled = 0;
    const take = (axis: number, position: number): void => {
      const isWhole = (length: number, inner: number): boolean => inner <= axis || length === shape[inner];
      const first = position + (start[axis] ?? 0) * (strides[axis] ?? 0);
      if ((axis > 0 || !isRecord) && count.every(isWhole)) {
        const length = size(count.slice(axis));
        filled += file.read(first, length, bytes.subarray(filled, filled + length)).length;
      } else for (let index = 0; index < count[axis]; index++) take(axis + 1, first + index * strides[axis]);
    };
    take(0, begin);
    return decodeInPlace(bytes, type);
  };
}

/** Reads pieces on demand, so a history may be larger than memory, or still growing. */
export function openClassic(path: string): Dataset {
  return openWith(path, (file) => {
    const { records, recordBytes, dimensions, attributes, variables } = readHeader(file);
    file.measure(); // Records that the header counts were written before it was read.
    for (const { isRecord, begin, bytes, type } of variables) {
      const end = isRecord ? (records > 0 ? begin + (records - 1) * recordBytes + bytes : 0) : begin + bytes;
      if (end > 0) file.read(end - TYPES[type].BYTES_PER_ELEMENT, TYPES[type].BYTES_PER_ELEMENT);
    }
    const entries = variables.map((variable) => ({
      ...variable,
      read: slabReader(file, variable, recordBytes),
      readBox: boxReader(file, variable, recordBytes),
    }));
    return {
      path,
      attributes,
      dimensions,
      variables: new Map(entries.map((v) => [v.name, v])),
      close: () => file.close(),
    };
  });
}

/** Classic NetCDF, NetCDF-4, or a series. */
export async function openDataset(path: string): Promise<Dataset> {
  if (path.endsWith(".csv")) return openSeriesDataset(path);
  if (!isNetcdf(path)) badInput(`${path}: ${inspectFile(path, adviceFor)}`);
  if (!inspectFile(path, (file) => file.startsWith(HDF5_MAGIC))) return openClassic(path);
  return (await import("./hdf5.js")).openHdf5(path);
}

export async function withDataset<T>(path: string, task: (dataset: Dataset) => T | Promise<T>): Promise<T> {
  return using(await openDataset(path), task);
}
