// The plan of a job: new, or resumed.

import { existsSync, realpathSync } from "node:fs";
import { join, resolve } from "node:path";
import { daysOf } from "../base/dataset.js";
import { badInput } from "../base/errors.js";
import { short } from "../base/format.js";
import { VERSION } from "../base/package.js";
import { checkEntries } from "../config/check.js";
import { type Entries, filterEntries, mergeEntries } from "../config/entries.js";
import { infoOf } from "../config/keys.js";
import { contradictedByOmission, omittedNames, refuseContradictions } from "../config/recorded.js";
import { componentContext, type Settings } from "../config/settings.js";
import { readSettings } from "../config/sources.js";
import { parseToml } from "../config/toml.js";
import { longitudeCount } from "../grid/grid.js";
import { DAY } from "../grid/planet.js";
import { withDataset } from "../io/netcdf/reader.js";
import { openStateFile } from "../io/state-file.js";
import { currentBackEnd } from "../kernels/load.js";
import { type Probe, withModuleTracers } from "../model/probe.js";
import { ALL_OUTPUTS } from "../outputs/catalog.js";
import { jobName, startFiles, totalSteps } from "../settings/derived.js";
import { stepsIn } from "../settings/interval.js";
import type { JobPlan, Plan } from "./job.js";
import { existingJobFiles, JOB_FILES, RESULT_FILES, readSummary, type Summary, stampOf } from "./job-files.js";
import { NODE_HOST } from "./node-host.js";
import { forcingFiles, planModel, shown } from "./plan.js";

export interface Request {
  readonly given: Entries;
  readonly resume?: string;
  readonly force?: boolean;
  /** The processes of an MPI launcher. */
  readonly processes?: number;
}

export interface PlannedJob extends JobPlan {
  /** Of the directory when the plan was made; none if whatever is there may be replaced. */
  readonly stamp?: string;
}

const isFree = (key: string): boolean => infoOf(key).onResume === "free";

function describe({ settings, ranks }: Plan, processes: number | undefined): string[] {
  const { title, equations, res, plev, ndays, tstd } = settings;
  const nlon = longitudeCount(res);
  const workers = `${ranks} ${processes ? "MPI " : ""}rank${ranks > 1 ? "s" : ""}`;
  const lines = [
    `BOB ${VERSION}: ${title}`,
    `Case ${settings.icn}, ${equations}, T${res} (${nlon} x ${nlon / 2} x ${plev}), ${short(ndays, 6)} day${ndays === 1 ? "" : "s"} in steps of ${short(DAY / tstd)} s, ${workers}, ${currentBackEnd().name} kernels.`,
  ];
  const context = componentContext(settings);
  return [...lines, ...ALL_OUTPUTS.flatMap((output) => output.notes?.(context) ?? [])];
}

function checkForcingTimes({ settings, facts: { origin, covers } }: Plan & { facts: Probe }): void {
  const end = origin + settings.ndays * DAY;
  const lacking = covers.find(({ to }) => end > to + 1e-3);
  if (lacking) badInput(`the job ends on day ${short(end / DAY, 6)}, and ${lacking.refusal}`);
}

function inputsOf(settings: Settings): string[] {
  return [...startFiles(settings), ...forcingFiles(settings)]
    .filter((path) => existsSync(path))
    .map((path) => realpathSync(path));
}

async function planNewJob(
  { given, processes }: Request,
  place: string | undefined,
  replace: boolean,
): Promise<JobPlan & { facts: Probe }> {
  const plan = await planModel(given, { useIcs: true, processes });
  checkForcingTimes(plan);
  const directory = resolve(place ?? join("jobs", jobName(plan.settings)));
  const existing = existingJobFiles(directory, jobName(plan.settings));
  if (existing.length > 0 && !replace) {
    badInput(
      `${shown(directory)} already holds a job. Continue it with --resume, replace it with --force, or choose another --label or --out.`,
    );
  }
  const lost = existing.find((path) => inputsOf(plan.settings).includes(realpathSync(path)));
  if (lost) badInput(`this job starts from ${shown(lost)}, and would replace it. Choose another --label or --out.`);
  return { ...plan, directory, notes: [...describe(plan, processes), ...plan.notes] };
}

/** A job that ended before its first restart starts again. One that had a restart and lost it must not. */
async function planRepeatedJob(request: Request, directory: string): Promise<JobPlan & { facts: Probe }> {
  const plan = await planNewJob(request, directory, true);
  const { tstd, output } = plan.settings;
  const history = join(directory, RESULT_FILES.history);
  const days = existsSync(history) ? ((await withDataset(history, daysOf)) ?? []) : [];
  const recorded = Math.round(((days.at(-1) ?? 0) - (days[0] ?? 0)) * tstd);
  const hadRestart = ["done", "stopped"].includes(readSummary(directory)?.status ?? "");
  if (hadRestart || recorded > Math.min(stepsIn(output.restart_every, tstd), totalSteps(plan.settings))) {
    badInput(
      `${shown(directory)} has results but no ${JOB_FILES.restart}. Put it back, or run ${JOB_FILES.settings} anew with --out and --force.`,
    );
  }
  return { ...plan, notes: [...plan.notes, "The job ended before its first restart, so it starts again."] };
}

/** What an experiment file no longer says of its job. Flags may name a part of a job, and --ini brings settings of its own. */
async function missingFromExperiment(given: Entries, { settings, facts }: Plan & { facts: Probe }): Promise<string[]> {
  const isWhole = [...given].some(([key, { where }]) => !isFree(key) && /, line \d/.test(where));
  if (!isWhole || settings.ini) return [];
  const keys = await contradictedByOmission(given, settings, facts, (entries) => withModuleTracers(NODE_HOST, entries));
  return keys.filter((key) => !isFree(key));
}

async function planResumedJob(request: Request, directory: string): Promise<JobPlan | Summary> {
  const { given, processes } = request;
  const settingsPath = join(directory, JOB_FILES.settings);
  const restart = join(directory, JOB_FILES.restart);
  const stored = existsSync(restart) ? openStateFile(restart) : undefined;
  stored?.close();
  if (!stored && !existsSync(settingsPath)) {
    // With the job's settings on the same line, one line both starts it and continues it.
    if ([...given.keys()].some((key) => !isFree(key))) return planNewJob(request, directory, false);
    badInput(`${shown(directory)} holds no job to resume: it has no ${JOB_FILES.settings}.`);
  }
  const recorded = stored && parseToml(stored.settings ?? "", shown(restart));
  const saved = recorded && !existsSync(settingsPath) ? recorded : readSettings(settingsPath);
  const fix = `A resumed job keeps its physics. For other settings, start a new job${stored ? ", with --ini and its restart.nc" : ""}.`;
  const adjustable = (key: string): boolean =>
    isFree(key) || (infoOf(key).onResume === "moved" && (recorded ?? saved).has(key));
  if (recorded) refuseContradictions(saved, recorded, adjustable, shown(restart), fix);
  refuseContradictions(given, saved, adjustable, shown(settingsPath), fix);

  const entries = mergeEntries(recorded ?? saved, ...[saved, given].map((each) => filterEntries(each, adjustable)));
  const { ndays = 0, tstd = 0 } = checkEntries(entries);
  const summary = readSummary(directory);
  if (summary?.status === "done" && summary.steps >= ndays * tstd - 1e-3) return summary;
  const omissions = async (plan: Plan & { facts: Probe }): Promise<string[]> => {
    const deleted = [...(recorded?.keys() ?? [])].filter((key) => !saved.has(key) && !isFree(key));
    const byFile = {
      [JOB_FILES.settings]: omittedNames(deleted, saved),
      "the experiment file": omittedNames(await missingFromExperiment(given, plan), given),
    };
    return Object.entries(byFile)
      .filter(([, names]) => names.length > 0)
      .map(([file, names]) => `leaving ${names.join(", ")} out of ${file} has no effect. ${fix}`);
  };
  if (!stored) {
    const plan = await planRepeatedJob({ ...request, given: entries }, directory);
    return { ...plan, warnings: [...plan.warnings, ...(await omissions(plan))] };
  }
  if (stored.steps > ndays * tstd + 1e-3) {
    badInput(
      `${shown(directory)} has already run ${short(stored.steps / tstd, 8)} days, and --ndays is the total length. Give at least that.`,
    );
  }
  const plan = await planModel(entries, { useIcs: false, processes, restart });
  checkForcingTimes(plan);
  const notes = [...describe(plan, processes), `Resuming at step ${stored.steps}.`];
  const warnings = [...plan.warnings, ...(await omissions(plan))];
  if (plan.forcingHash !== stored.forcingHash) {
    warnings.push(
      `${forcingFiles(plan.settings).map(shown).join(" or ")} has changed since the restart. The job goes on with what it says now.`,
    );
  }
  return { ...plan, directory, notes, warnings };
}

/** Returns the summary instead of a plan when a resumed job is finished. */
export async function planJob(request: Request): Promise<PlannedJob | Summary> {
  const { out } = checkEntries(request.given);
  if (request.resume === undefined) {
    // A plan that may not replace a job found the directory empty.
    return { ...(await planNewJob(request, out, request.force ?? false)), stamp: request.force ? undefined : "" };
  }
  if (request.force) badInput("--resume continues a job and --force replaces it. Give one of them.");
  if (out && out !== resolve(request.resume))
    badInput(`--resume names the job directory, so out cannot name another (${shown(out)}).`);
  const stamp = stampOf(resolve(request.resume));
  const plan = await planResumedJob(request, resolve(request.resume));
  return "status" in plan ? plan : { ...plan, stamp };
}
