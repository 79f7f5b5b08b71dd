// Initial states and restarts: named arrays in a NetCDF file that ends with its own SHA-256.

import { createHash } from "node:crypto";
import { type Dataset, numberAttribute, textAttribute } from "../base/dataset.js";
import { badInput } from "../base/errors.js";
import { inspectFile, replaceFile } from "./files.js";
import { encodeHeader, type Layout, type VariableLayout } from "./netcdf/layout.js";
import { openClassic } from "./netcdf/reader.js";
import { encode } from "./netcdf/types.js";
import type { Slice, Snapshot, StateHeader, StoredState } from "./state.js";
import { MEAN_SUMS } from "./state.js";

/**
 * Raise this, and keep reading the older ones, whenever the meaning of a state file changes. Format 2 adds the fields
 * that forcings and physics keep, and a file without any is still written as format 1. Format 3 is an ocean's, and
 * format 4 has a second part: the ocean of a coupled job, or particles. Format 5 adds the fluxes that an accelerated
 * ocean repeats, format 6 is a single column's, and format 7 adds what an ocean's closure or physics remembers.
 * Format 8 adds the disturbance of a linear response to its basic state.
 */
const STATE_FORMAT = 8;
/** In hexadecimal digits. */
const CHECKSUM_LENGTH = 64;
const CONSTANT = "constant_";

function stateLayout({ header, arrays }: Omit<Snapshot, "slices">, meanSums?: Float64Array): Layout {
  const variables = Object.entries({ ...arrays, ...(meanSums && { [MEAN_SUMS]: ["mean_sum"] }) }).map(
    ([name, dimensions]): VariableLayout => ({ name, type: "double", dimensions, attributes: {} }),
  );
  variables.push({
    name: "checksum",
    type: "char",
    dimensions: ["digit"],
    attributes: { long_name: "SHA-256 of all bytes before it" },
  });
  return {
    variables,
    dimensions: {
      ...header.dimensions,
      ...(meanSums && { mean_sum: meanSums.length }),
      digit: CHECKSUM_LENGTH,
    },
    attributes: {
      title: header.stepLength > 0 ? "BOB restart" : "BOB initial state",
      format_version: [header.format],
      ...Object.fromEntries(Object.entries(header.grid).map(([name, value]) => [name, [value]])),
      origin: [header.origin],
      steps: [header.steps],
      step_length: [header.stepLength],
      ...Object.fromEntries(
        Object.keys(header.constants)
          .sort()
          .map((name) => [CONSTANT + name, header.constants[name]]),
      ),
      forcing_hash: header.forcingHash,
      warnings: header.warnings?.length ? JSON.stringify(header.warnings) : undefined,
      settings: header.settings,
    },
  };
}

export function writeStateFile(path: string, state: Snapshot<Iterable<Slice>>, meanSums?: Float64Array): void {
  const fill = (append: (bytes: Uint8Array) => void): void => {
    const hash = createHash("sha256");
    const put = (bytes: Uint8Array): void => {
      hash.update(bytes);
      append(bytes);
    };
    put(encodeHeader(stateLayout(state, meanSums)));
    for (const { values } of state.slices) put(encode(values, "double"));
    if (meanSums) put(encode(meanSums, "double"));
    append(Buffer.from(hash.digest("hex")));
  };
  replaceFile(path, fill, true);
}

export function isStateDataset(dataset: Dataset): boolean {
  return dataset.variables.has("checksum") && numberAttribute(dataset, "format_version") !== undefined;
}

function verifyChecksum(path: string): void {
  inspectFile(path, (file) => {
    const end = Math.max(0, file.size - CHECKSUM_LENGTH);
    if (file.sha256(end) !== file.read(end, CHECKSUM_LENGTH).toString()) {
      file.refuse("its checksum does not match, so it was damaged or edited after it was written. Use another copy");
    }
  });
}

export function openStateFile(path: string): StoredState {
  const dataset = openClassic(path);
  const number = (name: string): number => numberAttribute(dataset, name) ?? Number.NaN;
  try {
    if (!isStateDataset(dataset)) {
      badInput(`${path} is not an initial state or a restart. To start from gridded fields, use --from.`);
    }
    if (number("format_version") > STATE_FORMAT) {
      badInput(
        `${path} has format version ${number("format_version")}, and this BOB reads up to ${STATE_FORMAT}. Update bob-model.`,
      );
    }
    verifyChecksum(path);
  } catch (error) {
    dataset.close();
    throw error;
  }
  const constants = Object.entries(dataset.attributes).filter(([name]) => name.startsWith(CONSTANT));
  return {
    path,
    format: number("format_version"),
    dimensions: Object.fromEntries(dataset.dimensions),
    grid: Object.fromEntries(Object.keys(dataset.attributes).map((name) => [name, number(name)])),
    settings: textAttribute(dataset, "settings"),
    forcingHash: textAttribute(dataset, "forcing_hash"),
    warnings: JSON.parse(textAttribute(dataset, "warnings") ?? "[]"),
    origin: number("origin"),
    steps: number("steps"),
    stepLength: number("step_length"),
    constants: Object.fromEntries(constants.map(([name, values]) => [name.slice(CONSTANT.length), values as number[]])),
    shapeOf: (name) => dataset.variables.get(name)?.shape,
    read: (name, ...place) => dataset.variables.get(name)?.read(...place) ?? badInput(`${path} has no ${name}.`),
    close: () => dataset.close(),
  };
}

/** Of a file whose checksum is right. */
export function readStateHeader(path: string, open = openStateFile): StateHeader {
  const state = open(path);
  state.close();
  return state;
}
