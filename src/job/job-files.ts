import { existsSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import type { ErrorNorms } from "../engine/error-norms.js";
import { filesOfPart, RESULT_FILES } from "../engine/output.js";
import { PART_NAMES } from "../engines.js";
import { STUDY_FILES } from "../io/study-files.js";

/** In the order of their removal: a job without its restart and summary can never be taken for a whole one. */
export const JOB_FILES = {
  summary: "summary.json",
  restart: "restart.nc",
  ...RESULT_FILES,
  ...STUDY_FILES,
  ...Object.fromEntries(PART_NAMES.flatMap(filesOfPart).map((name) => [name, name])),
  log: "bob.log",
  settings: "settings.toml",
} as const;

const FORTRAN_OUTPUT = /^\.([zdt]\.\d{4,}|[ut]\.zavg)$/;

/** summary.json. It holds no timing, so equal jobs have equal summaries. */
export interface Summary {
  readonly status: "done" | "stopped" | "blew up";
  readonly version: string;
  readonly icn: string;
  readonly equations: string;
  readonly res: number;
  readonly plev: number;
  readonly steps: number;
  /** The model time at the end. */
  readonly day: number;
  /** SHA-256 of the last state. */
  readonly state_hash?: string;
  /** By variable, where the case has an exact solution. */
  readonly errors?: Readonly<Record<string, ErrorNorms>>;
  readonly message?: string;
  /** Input that had no effect, and doubts about the result. */
  readonly warnings: readonly string[];
}

/** The paths of a job's files in a directory. Those in the Fortran program's format are known by the stems of their names. */
export function existingJobFiles(directory: string, fortranStems: readonly string[] = []): string[] {
  if (!existsSync(directory)) return [];
  const present = readdirSync(directory);
  const fortran = present.filter((name) =>
    fortranStems.some((stem) => name.startsWith(stem) && FORTRAN_OUTPUT.test(name.slice(stem.length))),
  );
  const own = Object.values(JOB_FILES).filter((name) => present.includes(name));
  return [...own.slice(0, -1), ...fortran, ...own.slice(-1)].map((name) => join(directory, name));
}

export function removeJobFiles(directory: string, fortranStems?: readonly string[]): void {
  for (const path of existingJobFiles(directory, fortranStems)) rmSync(path);
}

/** Changes whenever a job in the directory does. */
export function stampOf(directory: string): string {
  return existingJobFiles(directory)
    .map((path) => `${path} ${statSync(path, { throwIfNoEntry: false })?.mtimeMs}`)
    .join();
}

export function readSummary(directory: string): Summary | undefined {
  try {
    return { warnings: [], ...JSON.parse(readFileSync(join(directory, JOB_FILES.summary), "utf8")) };
  } catch {
    return undefined;
  }
}
