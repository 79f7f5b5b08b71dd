import { tabulate } from "../../base/arrays.js";
import { type Dataset, type DataVariable, using } from "../../base/dataset.js";
import { badInput } from "../../base/errors.js";
import { type BinaryFile, inspectFile, openWith } from "../files.js";
import { openSeriesDataset } from "../series-file.js";
import { readHeader, type StoredVariable } from "./header.js";
import { decode, TYPES } from "./types.js";

const HDF5_MAGIC = "\x89HDF";

export function isNetcdf(path: string): boolean {
  return inspectFile(path, (file) => file.startsWith("CDF") || file.startsWith(HDF5_MAGIC));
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

/** Reads pieces on demand, so a history may be larger than memory, or still growing. */
export function openClassic(path: string): Dataset {
  return openWith(path, (file) => {
    const { records, recordBytes, dimensions, attributes, variables } = readHeader(file);
    file.measure(); // Records that the header counts were written before it was read.
    for (const { isRecord, begin, bytes, type } of variables) {
      const end = isRecord ? (records > 0 ? begin + (records - 1) * recordBytes + bytes : 0) : begin + bytes;
      if (end > 0) file.read(end - TYPES[type].BYTES_PER_ELEMENT, TYPES[type].BYTES_PER_ELEMENT);
    }
    const entries = variables.map((variable) => ({ ...variable, read: slabReader(file, variable, recordBytes) }));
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
  if (!isNetcdf(path)) badInput(`${path}: this is not a NetCDF file. cdo -f nc copy converts GRIB.`);
  if (!inspectFile(path, (file) => file.startsWith(HDF5_MAGIC))) return openClassic(path);
  return (await import("./hdf5.js")).openHdf5(path);
}

export async function withDataset<T>(path: string, task: (dataset: Dataset) => T | Promise<T>): Promise<T> {
  return using(await openDataset(path), task);
}
