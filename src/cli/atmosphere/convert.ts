// The Fortran program's binary fields to NetCDF, as its postproc does.

import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { resolveSettings, SCHEMA } from "../../atmosphere/config/resolve.js";
import type { Settings } from "../../atmosphere/config/settings.js";
import { componentContext, equationsOf } from "../../atmosphere/config/settings.js";
import { fortranEquations } from "../../atmosphere/equations/catalog.js";
import { FIELDS } from "../../atmosphere/fluid/field-catalog.js";
import { levelDimension, nominalLevelAxis } from "../../atmosphere/outputs/levels.js";
import { tabulate } from "../../base/arrays.js";
import { DAY } from "../../base/clock.js";
import { badInput } from "../../base/errors.js";
import type { Description } from "../../base/fields.js";
import { RESULT_FILES } from "../../engine/output.js";
import { createGrid, longitudeCount, MAX_TRUNCATION } from "../../grid/grid.js";
import { cfLayout, describe, latitudeAxis, longitudeAxis, timeAxis } from "../../io/cf.js";
import { type FieldName, parseFieldName, readFieldFile } from "../../io/fortran/fields.js";
import type { VariableLayout } from "../../io/netcdf/layout.js";
import { openClassic } from "../../io/netcdf/reader.js";
import { NetcdfWriter } from "../../io/netcdf/writer.js";
import { readJobSettings } from "../../job/job-settings.js";
import { type Entries, filterEntries, mergeEntries } from "../../settings/entries.js";
import { exactSteps } from "../../settings/interval.js";

type Input = FieldName & { readonly path: string };
/** Reads the values of each variable at one output. */
type Frames = Map<number, Map<string, () => Float64Array>>;

const MEANINGS: Readonly<Record<string, Description & { name: string }>> = {
  z: { name: "vor", ...FIELDS.vor },
  d: { name: "div", ...FIELDS.div },
  u: { name: "u", ...FIELDS.u },
  v: { name: "v", ...FIELDS.v },
  t: { name: "h", units: "m", description: "height of the free surface" },
  theta: { name: "theta", ...FIELDS.theta },
  h: { name: "h_anomaly", units: "1", description: "depth less its mean, over that mean" },
};

function inputsOf(path: string): Input[] {
  if (!statSync(path).isDirectory()) {
    return [
      {
        path,
        ...(parseFieldName(path) ??
          badInput(
            `${path} is not named as the Fortran's fields are: JOB.z.0001, JOB.d.0001, JOB.t.0001 or JOB.u.zavg.`,
          )),
      },
    ];
  }
  const fields = readdirSync(path).filter((name) => parseFieldName(name)?.count !== undefined);
  return fields.length > 0
    ? fields.flatMap((name) => inputsOf(join(path, name)))
    : badInput(`${path} has no field file, such as JOB.z.0001.`);
}

/** Numbers in one level of a field, or of a zonal mean. */
function levelSize({ count }: Input, truncation: number): number {
  const nlon = longitudeCount(truncation);
  return count === undefined ? nlon / 2 : (nlon * nlon) / 2;
}

/** The files do not say their sizes: take them from the flags, then the name, and last from one record's length. */
function settingsFor(input: Input, given: Entries): Settings {
  const [, namedRes, namedLevels] = /\bT(\d+)(?:L(\d+))?\b/.exec(basename(input.path)) ?? [];
  const named = { res: namedRes && Number(namedRes), plev: namedLevels && Number(namedLevels) };
  const known = mergeEntries(SCHEMA.defaults(named, input.path), given);
  const stated = SCHEMA.check(known);
  const { records, marked } = readFieldFile(input.path);
  // Zonal means without markers run together, so their length says nothing.
  const length = marked || input.count !== undefined ? records[0].length : 0;
  const fitting = tabulate(MAX_TRUNCATION, (i) => MAX_TRUNCATION - i).find(
    (res) => levelSize(input, res) * (stated.plev ?? 1) === length,
  );
  const res = known.has("res") ? stated.res : fitting;
  if (!res)
    badInput(
      `${input.path} has ${records[0].length} numbers, which do not tell its grid. It may be truncated; if not, give --res and --plev.`,
    );
  const plev = stated.plev ?? Math.max(1, Math.floor(length / levelSize(input, res)));
  return resolveSettings(
    mergeEntries(SCHEMA.defaults({ res, plev, equations: fortranEquations(plev) }, input.path), given),
  );
}

function framesOf(inputs: readonly Input[], settings: Settings, size: number): Frames {
  const frames: Frames = new Map();
  for (const { path, letter, count } of inputs) {
    const { records } = readFieldFile(path);
    const total = records.reduce((sum, record) => sum + record.length, 0);
    if (records.some((record) => record.length % size !== 0) || (count !== undefined && total !== size)) {
      badInput(
        `${path} has the wrong size: ${total} numbers, where an output of T${settings.res} with ${settings.plev} levels has ${size}. Check --res and --plev.`,
      );
    }
    const slices = records.flatMap((record) =>
      tabulate(record.length / size, (i) => record.subarray(i * size, (i + 1) * size)),
    );
    slices.forEach((slice, index) => {
      const frame = frames.get(count ?? index) ?? new Map();
      if (frame.has(letter)) badInput(`${path} repeats a field that another file has. Convert one job at a time.`);
      // Fields are read again when they are written, so that a long job need not fit in memory.
      frames.set(
        count ?? index,
        frame.set(letter, count === undefined ? () => slice : () => readFieldFile(path).records[0]),
      );
    });
  }
  return frames;
}

/** A job of this model says what its files hold. */
function recordedBeside({ path, count }: Input): Entries {
  const recorded = readJobSettings(dirname(path));
  const interval = recorded.get(count === undefined ? "output.zonal_every" : "every");
  const grid = filterEntries(recorded, (key) =>
    /^(res|plev|levels|equations|tstd|hybrid\.[ab]|planet\.pressure)$/.test(key),
  );
  return new Map([...grid, ...(interval && interval.value !== "never" ? [["every", interval] as const] : [])]);
}

/** Such a job also has the times, which need not start at 0 nor end on the interval. */
function ownTimes({ path, count }: Input): Float64Array | undefined {
  const beside = join(dirname(path), count === undefined ? RESULT_FILES.zonal : RESULT_FILES.history);
  if (!existsSync(beside)) return undefined;
  const dataset = openClassic(beside);
  const times = dataset.variables.get("time")?.read();
  dataset.close();
  return times;
}

export function convert(paths: string[], flags: Entries, options: { out?: string; force?: boolean }): void {
  const inputs = paths.flatMap(inputsOf);
  const given = mergeEntries(recordedBeside(inputs[0]), flags);
  const zonal = inputs[0].count === undefined;
  if (inputs.some(({ count }) => (count === undefined) !== zonal))
    badInput("convert the fields and the zonal means in separate calls.");
  const out =
    options.out ??
    (inputs.length === 1 ? `${inputs[0].path}.nc` : join(dirname(inputs[0].path), zonal ? "zavg.nc" : "fields.nc"));
  if (existsSync(out) && !options.force) badInput(`${out} exists. Choose another --out, or replace it with --force.`);
  const settings = settingsFor(inputs[0], given);
  const grid = createGrid(settings.res);
  const frames = [...framesOf(inputs, settings, settings.plev * levelSize(inputs[0], settings.res))].sort(
    ([a], [b]) => a - b,
  );
  const letters = [...new Set(inputs.map(({ letter }) => letter))];
  const meaning = (letter: string): (typeof MEANINGS)[string] =>
    (letter === "t" && Object.values(MEANINGS).find(({ name }) => name === equationsOf(settings).fortran.field)) ||
    MEANINGS[letter];
  for (const [count, frame] of frames) {
    const missing = letters.find((letter) => !frame.has(letter));
    if (missing)
      badInput(`output ${count} has no ${missing} file, and others have. Give every field at the same outputs.`);
  }
  const { every, tstd } = SCHEMA.check(given);
  if (every === "never" || (/step/.test(every) && !tstd))
    badInput("--every must be a time, as 4h, unless --tstd is given too.");
  const seconds = (exactSteps(every, tstd ?? DAY) * DAY) / (tstd ?? DAY);

  const dimensions = ["time", ...levelDimension(settings), "lat", ...(zonal ? [] : ["lon"])];
  const variables = letters.map(
    (letter): VariableLayout => ({
      name: meaning(letter).name,
      type: "float",
      dimensions,
      attributes: describe(meaning(letter)),
    }),
  );
  const axes = [
    timeAxis(),
    nominalLevelAxis(componentContext(settings)),
    latitudeAxis(grid),
    zonal ? undefined : longitudeAxis(grid),
  ];
  const times = ownTimes(inputs[0]);
  NetcdfWriter.replace(out, cfLayout(basename(inputs[0].path), axes, variables), (file) => {
    for (const [count, frame] of frames) {
      file.write("time", [(flags.has("every") ? undefined : times?.[count]) ?? count * seconds]);
      for (const [letter, read] of frame) file.write(meaning(letter).name, read());
      file.endRecord();
    }
  });
  console.error(
    `Wrote ${out}: ${variables.map(({ name }) => name).join(", ")} at ${frames.length} time${frames.length > 1 ? "s" : ""}.`,
  );
  console.error(
    `Taking T${settings.res} (--res), ${settings.plev} level${settings.plev > 1 ? "s" : ""} (--plev), ${settings.equations} (--equations) and outputs every ${every} (--every).`,
  );
}
