// How far a member has come, by its files.

import { appendFileSync, existsSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { sum } from "../base/arrays.js";
import { RESULT_FILES } from "../engine/output.js";
import { openSeriesDataset } from "../io/series-file.js";
import { JOB_FILES, readSummary, type Summary, stampOf } from "../job/job-files.js";
import { windowMean } from "./window-mean.js";

export interface Standing {
  readonly status: Summary["status"] | "failed" | "unfinished" | "not started";
  readonly summary?: Summary;
  /** The time that it ran for, but for any run that was killed. */
  readonly seconds?: number;
  /** The last global quantities, then the error norms. */
  readonly quantities: Readonly<Record<string, number>>;
  /** Of the global quantities over the job's mean window; undefined until the job has reached it. */
  readonly means: Readonly<Record<string, number | undefined>>;
}

const STINT = /^Ran in a sweep for (\d+\.\d+) s: (done|stopped|blew up|failed)\.$/gm;

/** A summary has no timing, and a job that fails has no summary. So both go to its log. */
export function logStint(directory: string, seconds: number, status: Standing["status"]): void {
  try {
    mkdirSync(directory, { recursive: true });
    appendFileSync(join(directory, JOB_FILES.log), `Ran in a sweep for ${seconds.toFixed(3)} s: ${status}.\n`);
  } catch {
    // The job's own failure tells of a full disk.
  }
}

function seriesOf(directory: string): Map<string, Float64Array> {
  const path = join(directory, RESULT_FILES.series);
  if (!existsSync(path) || !readFileSync(path).includes("\n")) return new Map();
  const columns = [...openSeriesDataset(path).variables.values()].filter(({ shape }) => shape[0] > 0);
  return new Map(columns.map(({ name, read }) => [name, read()]));
}

function readStanding(directory: string): Standing {
  const summary = readSummary(directory);
  const logPath = join(directory, JOB_FILES.log);
  const log = existsSync(logPath) ? readFileSync(logPath, "utf8") : "";
  const stints = [...log.matchAll(STINT)];
  const [lastLine, , ending] = stints.at(-1) ?? [];
  const failure = lastLine && log.endsWith(`${lastLine}\n`) ? (ending as Standing["status"]) : undefined;
  const errors = Object.entries(summary?.errors ?? {}).flatMap(([name, norms]) =>
    Object.entries(norms).map(([norm, value]) => [`error_${name}_${norm}`, value]),
  );
  const series = seriesOf(directory);
  const columns = [...series].filter(([name]) => name !== "step");
  const meanOf = windowMean(directory, series.get("step") ?? []);
  return {
    means: Object.fromEntries(columns.map(([name, values]) => [name, meanOf(values)])),
    status: summary?.status ?? failure ?? (log ? "unfinished" : "not started"),
    summary,
    seconds: stints.length > 0 ? Number(sum(stints.map(([, seconds]) => Number(seconds))).toFixed(3)) : undefined,
    quantities: Object.fromEntries([
      ...columns.map(([name, values]) => [name, values.at(-1)]),
      ...errors,
      ...(summary ? [["day", summary.day]] : []),
    ]),
  };
}

const known = new Map<string, { stamp: string; standing: Standing }>();

/** The files are read again only when they have changed. */
export function standingOf(directory: string): Standing {
  const stamp = stampOf(directory);
  const before = known.get(directory);
  const standing = before?.stamp === stamp ? before.standing : readStanding(directory);
  known.set(directory, { stamp, standing });
  return standing;
}
