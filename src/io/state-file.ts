// Initial states and restarts: spectral coefficients in a NetCDF file that ends with its own SHA-256.

import { createHash } from "node:crypto";
import { type Dataset, numberAttribute, textAttribute } from "../base/dataset.js";
import { badInput } from "../base/errors.js";
import { coefficientCount, longitudeCount } from "../grid/grid.js";
import { DAY } from "../grid/planet.js";
import { inspectFile, replaceFile } from "./files.js";
import { encodeHeader, type Layout, type VariableLayout } from "./netcdf/layout.js";
import { openClassic } from "./netcdf/reader.js";
import { encode } from "./netcdf/types.js";

/**
 * Raise this, and keep reading the older ones, whenever the meaning of a state file changes. Format 2 adds the fields
 * that forcings and physics keep. A file without any is still written as format 1, which older releases read.
 */
const STATE_FORMAT = 2;
/** In hexadecimal digits. */
const CHECKSUM_LENGTH = 64;
const CONSTANT = "constant_";

export interface StateHeader {
  readonly truncation: number;
  /** The TOML of the settings that made it; the Fortran program's files have none. */
  readonly settings?: string;
  readonly forcingHash?: string;
  /** The model time is origin + steps × stepLength, in seconds. */
  readonly origin: number;
  readonly steps: number;
  /** 0 in an initial state. */
  readonly stepLength: number;
  /** 2 when the state has the previous time level too. */
  readonly timeLevels: number;
  readonly constants: Readonly<Record<string, number[]>>;
  /** Those of the job so far. */
  readonly warnings?: readonly string[];
}

/** A state to start from. Time level 0 is the current one. */
export interface StoredState extends StateHeader {
  readonly path: string;
  /** 0 for a variable that it lacks. */
  levelsOf(name: string): number;
  /** (real, imaginary) pairs, m outer and n inner. */
  coefficients(name: string, timeLevel: number, level: number): Float64Array;
  /** A field on the grid, [latitude][longitude]. */
  gridValues(name: string): Float64Array | undefined;
  /** The sums behind the time means, with their count last. */
  meanSums(): Float64Array | undefined;
  close(): void;
}

export interface StoredField {
  readonly name: string;
  readonly levels: number;
  /** Only a prognostic variable has the old time level, and all but `grid` are spectral. */
  readonly kind: "prognostic" | "ground" | "kept" | "grid";
}

export function dayOf({ origin, steps, stepLength }: StateHeader): number {
  return (origin + steps * stepLength) / DAY;
}

function stateLayout(header: StateHeader, fields: readonly StoredField[], meanSums?: Float64Array): Layout {
  const nlon = longitudeCount(header.truncation);
  const levels = Math.max(...fields.map((field) => field.levels));
  const variables = fields.map(
    ({ name, levels, kind }): VariableLayout => ({
      name,
      type: "double",
      dimensions:
        kind === "grid"
          ? ["lat", "lon"]
          : [kind === "prognostic" ? "time_level" : "single", levels > 1 ? "lev" : "single", "coefficient", "part"],
      attributes: {},
    }),
  );
  if (meanSums) variables.push({ name: "mean_sums", type: "double", dimensions: ["mean_sum"], attributes: {} });
  variables.push({
    name: "checksum",
    type: "char",
    dimensions: ["digit"],
    attributes: { long_name: "SHA-256 of all bytes before it" },
  });
  return {
    variables,
    dimensions: {
      time_level: header.timeLevels,
      lev: levels,
      single: 1,
      coefficient: coefficientCount(header.truncation),
      part: 2,
      ...(fields.some(({ kind }) => kind === "grid") && { lat: nlon / 2, lon: nlon }),
      ...(meanSums && { mean_sum: meanSums.length }),
      digit: CHECKSUM_LENGTH,
    },
    attributes: {
      title: header.stepLength > 0 ? "BOB restart" : "BOB initial state",
      format_version: [fields.some(({ kind }) => kind === "kept" || kind === "grid") ? STATE_FORMAT : 1],
      truncation: [header.truncation],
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

/** `slices` gives the fields in their order, each by time level and then by level. */
export function writeStateFile(
  path: string,
  header: StateHeader,
  fields: readonly StoredField[],
  slices: Iterable<Float64Array>,
  meanSums?: Float64Array,
): void {
  const fill = (append: (bytes: Uint8Array) => void): void => {
    const hash = createHash("sha256");
    const put = (bytes: Uint8Array): void => {
      hash.update(bytes);
      append(bytes);
    };
    put(encodeHeader(stateLayout(header, fields, meanSums)));
    for (const coefficients of slices) put(encode(coefficients, "double"));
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
    truncation: number("truncation"),
    settings: textAttribute(dataset, "settings"),
    forcingHash: textAttribute(dataset, "forcing_hash"),
    warnings: JSON.parse(textAttribute(dataset, "warnings") ?? "[]"),
    origin: number("origin"),
    steps: number("steps"),
    stepLength: number("step_length"),
    timeLevels: dataset.dimensions.get("time_level") ?? 1,
    constants: Object.fromEntries(constants.map(([name, values]) => [name.slice(CONSTANT.length), values as number[]])),
    levelsOf: (name) => dataset.variables.get(name)?.shape[1] ?? 0,
    coefficients: (name, timeLevel, level) =>
      dataset.variables.get(name)?.read(timeLevel, level) ?? badInput(`${path} has no ${name}.`),
    gridValues: (name) => dataset.variables.get(name)?.read(),
    meanSums: () => dataset.variables.get("mean_sums")?.read(),
    close: () => dataset.close(),
  };
}
