import { existsSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { badInput, ExitStatus } from "../../base/errors.js";
import { short, table } from "../../base/format.js";
import { parseNumber } from "../../config/keys.js";
import { compareDatasets, type Difference, type Tolerance } from "../../diagnostics/difference.js";
import { withDataset } from "../../io/netcdf/reader.js";
import { isStateDataset } from "../../io/state-file.js";
import { JOB_FILES, RESULT_FILES } from "../../job/job-files.js";

export interface CompareOptions {
  readonly rtol: string;
  readonly atol: string;
  readonly json?: boolean;
}

type Row = Difference & { readonly file: string };

const RESULTS = Object.values(RESULT_FILES);

function compareFiles(a: string, b: string, tolerance: Tolerance): Promise<Row[]> {
  return withDataset(a, (first) =>
    withDataset(b, (second) => {
      const ignored = isStateDataset(first) && isStateDataset(second) ? ["checksum"] : [];
      return compareDatasets(first, second, tolerance, ignored).map((difference) => ({
        file: basename(b),
        ...difference,
      }));
    }),
  );
}

/** A stored reference need not keep its restart. */
async function compareJobs(a: string, b: string, tolerance: Tolerance): Promise<Row[]> {
  const empty = [a, b].find((job) => !RESULTS.some((file) => existsSync(join(job, file))));
  if (empty) badInput(`${empty} is not a job: it has none of ${RESULTS.join(", ")}.`);
  const rows: Row[] = [];
  for (const file of [...RESULTS, JOB_FILES.restart]) {
    const [inA, inB] = [a, b].map((job) => existsSync(join(job, file)));
    if (inA && inB) rows.push(...(await compareFiles(join(a, file), join(b, file), tolerance)));
    else if (inA !== inB && file !== JOB_FILES.restart)
      rows.push({ file, variable: "", passed: false, problem: `missing from ${inA ? "B" : "A"}` });
  }
  return rows;
}

function cells({ file, variable, passed, problem, max, rms, scale, worst }: Row): string[] {
  const norms =
    max === undefined ? ["", "", ""] : [max, rms ?? 0, max && max / (scale ?? 0)].map((norm) => short(norm, 3));
  const place = Object.entries(worst?.at ?? {}).map(([name, value]) => `${name} ${short(value, 7)}`);
  return [file, variable, passed ? "ok" : "FAIL", ...norms, [problem, ...place].filter(Boolean).join(", ")];
}

export async function compare(a: string, b: string, options: CompareOptions): Promise<void> {
  const [rtol, atol] = (["rtol", "atol"] as const).map((name) => {
    const value = parseNumber(options[name], `--${name}`);
    return value >= 0 ? value : badInput(`--${name}: ${value} is out of range. The nearest valid value is 0.`);
  });
  const areJobs = [a, b].map((path) => statSync(path).isDirectory());
  if (areJobs[0] !== areJobs[1])
    badInput("one is a job and the other a file. Give two job directories or two NetCDF files.");
  const rows = await (areJobs[0] ? compareJobs : compareFiles)(a, b, { rtol, atol });
  const failed = rows.filter(({ passed }) => !passed).length;
  const verdict = failed === 0 ? `All ${rows.length} variables agree` : `${failed} of ${rows.length} variables differ`;
  const text = `${table([["file", "variable", "", "max |A-B|", "rms", "relative", "worst at"], ...rows.map(cells)])}\n${verdict} (rtol ${rtol}, atol ${atol}).`;
  console.log(
    options.json ? JSON.stringify({ passed: failed === 0, a, b, rtol, atol, variables: rows }, null, 2) : text,
  );
  if (failed > 0) process.exitCode = ExitStatus.mismatch;
}
