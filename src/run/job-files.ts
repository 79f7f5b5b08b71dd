import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";

/** In the order of their removal: a job without its restart and summary can never be taken for a whole one. */
export const JOB_FILES = {
  summary: "summary.json",
  restart: "restart.nc",
  history: "history.nc",
  zonal: "zonal.nc",
  mean: "mean.nc",
  spectra: "spectra.nc",
  series: "series.csv",
  log: "bob.log",
  settings: "settings.toml",
} as const;

const FORTRAN_OUTPUT = /\.([zdt]\.\d{4,}|[ut]\.zavg)$/;

/** The normalised errors of Williamson et al. (1992). */
export interface ErrorNorms {
  readonly l1: number;
  readonly l2: number;
  readonly max: number;
}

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
  /** SHA-256 of the last state's coefficients. */
  readonly state_hash?: string;
  /** By variable, where the case has an exact solution. */
  readonly errors?: Readonly<Record<string, ErrorNorms>>;
  readonly message?: string;
}

/** The paths of the files that a job left in a directory. */
export function existingJobFiles(directory: string): string[] {
  if (!existsSync(directory)) return [];
  const present = readdirSync(directory);
  const own = Object.values(JOB_FILES).filter((name) => present.includes(name));
  return [...own, ...present.filter((name) => own.length > 0 && FORTRAN_OUTPUT.test(name))].map((name) =>
    join(directory, name),
  );
}

export function removeJobFiles(directory: string): void {
  for (const path of existingJobFiles(directory)) rmSync(path);
}

export function readSummary(directory: string): Summary | undefined {
  try {
    return JSON.parse(readFileSync(join(directory, JOB_FILES.summary), "utf8"));
  } catch {
    return undefined;
  }
}
