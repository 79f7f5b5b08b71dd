// Describes any file that the model reads or writes.

import { existsSync, readFileSync, statSync } from "node:fs";
import { basename, extname, join } from "node:path";
import { extremes } from "../../base/arrays.js";
import { DAY, dayOf } from "../../base/clock.js";
import { type Dataset, type DataVariable, daysOf, textAttribute } from "../../base/dataset.js";
import { badInput } from "../../base/errors.js";
import { short, size, table } from "../../base/format.js";
import { dayName } from "../../base/units.js";
import { readExperiment, recordedIn } from "../../config/sources.js";
import { RESULT_FILES } from "../../engine/output.js";
import { type FieldName, parseFieldName, readFieldFile } from "../../io/fortran/fields.js";
import { isIniFile, openIniFile } from "../../io/fortran/ini.js";
import { parseGrid } from "../../io/grid-file.js";
import { MODE_FILES } from "../../io/mode-file.js";
import { isNetcdf, withDataset } from "../../io/netcdf/reader.js";
import { isStateDataset, readStateHeader } from "../../io/state-file.js";
import { existingJobFiles, JOB_FILES, readSummary } from "../../job/job-files.js";
import { readJobSettings } from "../../job/job-settings.js";
import { showValue } from "../../settings/entries.js";
import { listing, tally } from "../../sweep/conclusions.js";
import { isSweep } from "../../sweep/manifest.js";
import { readStudy } from "../../sweep/study.js";

const ORDERS = { BE: "big-endian", LE: "little-endian" };
const PLAIN_KINDS: Readonly<Record<string, string>> = {
  ".png": "a picture",
  ".svg": "a picture",
  ".html": "a report, for a web browser",
  ".js": "a module, for --module",
  ".ts": "a module, for --module",
};

function extent(values: Float64Array): string {
  if (values.length === 0) return "none";
  return values.length === 1 ? short(values[0], 6) : `${short(values[0], 6)} to ${short(values[values.length - 1], 6)}`;
}

function describeDataset(dataset: Dataset): string[] {
  const units = (variable?: DataVariable): string => (variable && textAttribute(variable, "units")) ?? "";
  const axes = [...dataset.dimensions].map(([name, length]) => {
    const coordinate = dataset.variables.get(name);
    const days = name === "time" ? daysOf(dataset) : undefined;
    return [
      `  ${name}`,
      String(length),
      days ? `day ${extent(days)}` : coordinate ? `${extent(coordinate.read())} ${units(coordinate)}` : "",
    ];
  });
  const variables = [...dataset.variables.values()]
    .filter(({ name }) => !dataset.dimensions.has(name))
    .map((variable) => [
      `  ${variable.name}`,
      `(${variable.dimensions.join(", ")})`,
      variable.type,
      units(variable),
      textAttribute(variable, "long_name") ?? "",
    ]);
  const kind = dataset.path.endsWith(".csv") ? "a series of global quantities" : "a NetCDF file";
  return [
    [kind, textAttribute(dataset, "title")].filter(Boolean).join(": "),
    "Dimensions",
    table(axes),
    "Variables",
    table(variables),
  ];
}

function describeState(dataset: Dataset): string[] {
  const state = readStateHeader(dataset.path);
  const settings = recordedIn(state, dataset.path);
  const [icn, equations, plev] = ["icn", "equations", "plev"].map((key) => settings.get(key)?.value);
  const [day, { truncation, nx, ny }] = [dayName(dayOf(state)), state.grid];
  const grid = truncation ? `T${truncation}, ` : nx ? `${nx} x ${ny} cells, ` : "";
  return [
    `${state.stepLength > 0 ? "a restart" : "an initial state"}, format version ${dataset.attributes.format_version}, checksum correct`,
    `Case ${icn}, ${equations}, ${grid}${plev ?? state.dimensions.lev} level(s), at ${day} (step ${state.steps}).`,
    `Variables: ${[...dataset.variables.keys()].filter((name) => name !== "checksum").join(", ")}`,
    `Settings\n${state.settings?.trimEnd().replace(/^(?=.)/gm, "  ")}`,
  ];
}

function describeIni(path: string): string[] {
  const file = openIniFile(path);
  file.close();
  const step = file.stepLength > 0 ? `, steps of ${file.stepLength} s` : "";
  return [
    `${file.stepLength > 0 ? "a restart" : "an initial file"} of the Fortran BOB, ${ORDERS[file.order]}`,
    `T${file.truncation}, ${file.levels} level(s), at day ${short(file.time / DAY, 6)}${step}.`,
  ];
}

function describeField(path: string, { letter, count }: FieldName): string[] {
  const { records, marked, order } = readFieldFile(path);
  const [least, most] = extremes(records.flatMap(extremes));
  return [
    `${count === undefined ? "zonal means" : `output ${count}`} of the Fortran BOB's field ${letter}, ${ORDERS[order]}, ${marked ? "with" : "without"} record markers`,
    `${records.length} record(s) of ${records[0].length} singles, from ${short(least)} to ${short(most)}. bob convert makes it NetCDF.`,
  ];
}

function describeJob(directory: string): string[] {
  const files = existingJobFiles(directory);
  if (files.length === 0)
    badInput(`${directory} is not a job: it has no ${JOB_FILES.settings} and no ${RESULT_FILES.history}.`);
  const summary = readSummary(directory);
  const status = summary ? `${summary.status} at ${dayName(summary.day)}` : "running, or ended before its time";
  const settings = readJobSettings(directory);
  const main = ["icn", "equations", "res", "plev", "tstd", "ndays"]
    .filter((key) => settings.has(key))
    .map((key) => `${key} = ${settings.get(key)?.value}`);
  return [
    `a job, ${status}`,
    main.join(", "),
    table(files.map((path) => [`  ${basename(path)}`, size(statSync(path).size)])),
  ];
}

async function describe(path: string): Promise<string[]> {
  const study = isSweep(path) && readStudy(path);
  if (study) return [`a sweep: ${tally(study)}`, listing(path, study)];
  const modes = join(path, MODE_FILES.modes);
  if (existsSync(modes)) return describe(modes);
  if (statSync(path).isDirectory()) return describeJob(path);
  if (isNetcdf(path) || path.endsWith(".csv"))
    return withDataset(path, (dataset) => (isStateDataset(dataset) ? describeState : describeDataset)(dataset));
  if (isIniFile(path)) return describeIni(path);
  const field = parseFieldName(path);
  if (field) return describeField(path, field);
  const kind = PLAIN_KINDS[extname(path).toLowerCase()];
  if (kind) return [`${kind}, ${size(statSync(path).size)}`];
  if (/\.(json|log)$/.test(path))
    return [`a job's ${path.endsWith("log") ? "log" : "summary"}`, readFileSync(path, "utf8").trimEnd()];
  const rings = statSync(path).size < 1e6 ? parseGrid(readFileSync(path, "latin1")).length : 0;
  if (rings > 0)
    return [
      `a Gaussian grid of ${4 * rings} longitudes and ${2 * rings} latitudes, for truncations up to T${Math.floor((4 * rings - 1) / 3)}`,
    ];
  const { entries, varied } = readExperiment(path);
  return [
    varied.length > 0 ? "a study, for bob sweep" : "settings (an experiment file or a namelist)",
    ...[...entries].map(([key, { value }]) => `  ${key} = ${showValue(value)}`),
    ...varied.map(({ key, values }) => `  vary.${key} = ${showValue(values)}`),
  ];
}

export async function info(paths: string[]): Promise<void> {
  for (const path of paths) console.log(`${path}: ${(await describe(path)).join("\n")}`);
}
