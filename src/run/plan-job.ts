// Plans for the two things that ranks do: run a job, or write an initial state.

import { existsSync, realpathSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { badInput } from "../base/errors.js";
import { short } from "../base/format.js";
import { VERSION } from "../base/package.js";
import { checkLayer } from "../config/check.js";
import { stepsIn } from "../config/interval.js";
import { filterLayer, type Layer, mergeLayers } from "../config/layer.js";
import { refuseContradictions } from "../config/recorded.js";
import { jobName, type Settings, totalSteps } from "../config/settings.js";
import { readSettings } from "../config/sources.js";
import { parseToml } from "../config/toml.js";
import { longitudeCount } from "../grid/grid.js";
import { DAY } from "../grid/planet.js";
import { inspectFile } from "../io/files.js";
import { isIniFile } from "../io/fortran/ini.js";
import { withDataset } from "../io/netcdf/reader.js";
import { isStateDataset, openStateFile } from "../io/state-file.js";
import { checkFortranState } from "./fortran-state.js";
import type { InitialPlan, JobPlan, Plan } from "./job.js";
import { existingJobFiles, JOB_FILES, readSummary, type Summary } from "./job-files.js";
import { initialPath, planModel, shown } from "./plan.js";

export interface Request {
  readonly given: Layer;
  readonly resume?: string;
  readonly force?: boolean;
  /** The processes of an MPI launcher. */
  readonly processes?: number;
}

export interface PlannedJob extends JobPlan {
  /** Whether a job in the directory may be replaced or continued. */
  readonly mayReuse: boolean;
}

/** What a resumed job may change, since no result depends on it. */
const ADJUSTABLE = /^(ndays|ranks|out|output\.restart_every)$/;

function describe({ settings, ranks }: Plan, processes: number | undefined): string[] {
  const { title, equations, res, plev, ndays, tstd, mean } = settings;
  const nlon = longitudeCount(res);
  const workers = `${ranks} ${processes ? "MPI " : ""}rank${ranks > 1 ? "s" : ""}`;
  const lines = [
    `BOB ${VERSION}: ${title}`,
    `${equations}, T${res} (${nlon} x ${nlon / 2} x ${plev}), ${short(ndays, 6)} day${ndays === 1 ? "" : "s"} in steps of ${short(DAY / tstd)} s, ${workers}.`,
  ];
  const firstSample = stepsIn(mean.start, tstd) + stepsIn(mean.every, tstd);
  if (Number.isFinite(firstSample) && firstSample > totalSteps(settings)) {
    lines.push(`No mean.nc yet: its first sample comes ${mean.every} after mean.start = ${mean.start}.`);
  }
  return lines;
}

export function refuseOverwrite(directory: string): void {
  if (existingJobFiles(directory).length === 0) return;
  badInput(
    `${shown(directory)} already holds a job. Continue it with --resume, replace it with --force, or choose another --label or --out.`,
  );
}

function inputsOf({ ini, from, orography }: Settings): string[] {
  return [ini, from, orography?.file]
    .filter((path) => path !== undefined && existsSync(path))
    .map((path) => realpathSync(path ?? ""));
}

async function planNewJob(
  { given, processes }: Request,
  place: string | undefined,
  mayReuse: boolean,
): Promise<PlannedJob> {
  const plan = await planModel(given, { useIcs: true, processes });
  const directory = resolve(place ?? join("jobs", jobName(plan.settings)));
  if (!mayReuse) refuseOverwrite(directory);
  const lost = existingJobFiles(directory).find((path) => inputsOf(plan.settings).includes(realpathSync(path)));
  if (lost) badInput(`this job starts from ${shown(lost)}, and would replace it. Choose another --label or --out.`);
  return { ...plan, directory, mayReuse, notes: [...describe(plan, processes), ...plan.notes] };
}

async function planResumedJob(request: Request, directory: string): Promise<PlannedJob | Summary> {
  const { given, processes } = request;
  const settingsPath = join(directory, JOB_FILES.settings);
  const restart = join(directory, JOB_FILES.restart);
  const stored = existsSync(restart) ? openStateFile(restart) : undefined;
  stored?.close();
  if (!stored && !existsSync(settingsPath)) {
    // With the job's settings on the same line, one line both starts it and continues it.
    if ([...given.keys()].some((key) => !ADJUSTABLE.test(key))) return planNewJob(request, directory, false);
    badInput(`${shown(directory)} holds no job to resume: it has no ${JOB_FILES.settings}.`);
  }
  const recorded = stored && parseToml(stored.settings ?? "", shown(restart), ".");
  const saved = recorded && !existsSync(settingsPath) ? recorded : readSettings(settingsPath);
  const fix = "A resumed job may change only ndays. For other settings, start a new job with --ini and its restart.nc.";
  const adjustable = (key: string): boolean => ADJUSTABLE.test(key);
  if (recorded) refuseContradictions(saved, recorded, adjustable, shown(restart), fix);
  refuseContradictions(given, saved, adjustable, shown(settingsPath), fix);

  const layer = mergeLayers(recorded ?? saved, ...[saved, given].map((each) => filterLayer(each, adjustable)));
  const { ndays = 0, tstd = 0 } = checkLayer(layer);
  const summary = readSummary(directory);
  if (summary?.status === "done" && summary.steps >= ndays * tstd - 1e-3) return summary;
  if (!stored) return planNewJob({ ...request, given: layer }, directory, true);
  if (stored.steps > ndays * tstd + 1e-3) {
    badInput(
      `${shown(directory)} has already run ${short(stored.steps / tstd, 8)} days, and --ndays is the total length. Give at least that.`,
    );
  }
  const plan = await planModel(layer, { useIcs: false, processes, restart });
  const notes = [...describe(plan, processes), `Resuming at step ${stored.steps}.`];
  return { ...plan, directory, mayReuse: true, notes };
}

/** Returns the summary instead of a plan when a resumed job is finished. */
export function planJob(request: Request): Promise<PlannedJob | Summary> {
  const { out } = checkLayer(request.given);
  if (request.resume === undefined) return planNewJob(request, out, request.force ?? false);
  if (request.force) badInput("--resume continues a job and --force replaces it. Give one of them.");
  if (out && out !== resolve(request.resume))
    badInput(`--resume names the job directory, so out cannot name another (${shown(out)}).`);
  return planResumedJob(request, resolve(request.resume));
}

/** An initial state can be made again, so a new one may replace it; nothing else is replaced without --force. */
async function isReplaceable(path: string): Promise<boolean> {
  if (!existsSync(path) || statSync(path).size === 0 || isIniFile(path)) return true;
  if (!inspectFile(path, (file) => file.startsWith("CDF"))) return false;
  return withDataset(path, (dataset) => isStateDataset(dataset) && dataset.attributes.step_length?.[0] === 0).catch(
    () => true,
  );
}

export async function planInitial({ given, force }: Request, out: string | undefined): Promise<InitialPlan> {
  const plan = await planModel(given, { useIcs: false });
  const path = out ?? initialPath(plan.settings);
  const onlyFortran = path.endsWith(".ini");
  const fortran = onlyFortran || plan.settings.format === "bob" ? path.replace(/(\.nc|\.ini)?$/, ".ini") : undefined;
  if (fortran) checkFortranState(plan.settings, plan.facts.hasOrography);
  if (!force && !(await isReplaceable(path)))
    badInput(`${shown(path)} exists and is not an initial state. Choose another --out, or replace it with --force.`);
  return { ...plan, netcdf: onlyFortran ? undefined : path, fortran };
}
