import { existsSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { badInput, ExitStatus } from "../../base/errors.js";
import { short, table } from "../../base/format.js";
import { filesOfPart, RESULT_FILES } from "../../engine/output.js";
import { ENGINES, PART_NAMES } from "../../engines.js";
import { compareDatasets, type Difference, type Tolerance } from "../../io/difference.js";
import { replaceText } from "../../io/files.js";
import { withDataset } from "../../io/netcdf/reader.js";
import { isStateDataset } from "../../io/state-file.js";
import { STUDY_FILES } from "../../io/study-files.js";
import { JOB_FILES } from "../../job/job-files.js";
import { parseNumber } from "../../settings/typed-text.js";
import { isSweep } from "../../sweep/manifest.js";
import { identityOf, labelOf } from "../../sweep/members.js";
import { isDone, readStudy } from "../../sweep/study.js";
import { junitReport, type TestCase } from "../junit.js";

export interface CompareOptions {
  readonly rtol: string;
  readonly atol: string;
  readonly json?: boolean;
  readonly junit?: string;
}

type Finding = Difference & { readonly file: string; readonly member?: string };

const RESULTS = [...Object.values({ ...RESULT_FILES, ...STUDY_FILES }), ...PART_NAMES.flatMap(filesOfPart)];
const MAY_BE_ABSENT = ENGINES.flatMap(({ fields }) => Object.keys(fields).filter((name) => fields[name].mayBeAbsent));

function compareFiles(a: string, b: string, tolerance: Tolerance, restated: string[] = []): Promise<Finding[]> {
  return withDataset(a, (first) =>
    withDataset(b, (second) => {
      const ignored = isStateDataset(first) && isStateDataset(second) ? ["checksum"] : [];
      const differences = compareDatasets(first, second, tolerance, ignored, [...MAY_BE_ABSENT, ...restated]);
      return differences.map((difference) => ({ file: basename(b), ...difference }));
    }),
  );
}

const isJob = (path: string): boolean => RESULTS.some((file) => existsSync(join(path, file)));

async function laterColumnsOf(job: string): Promise<string[]> {
  const restart = join(job, JOB_FILES.restart);
  if (!existsSync(restart)) return [];
  return withDataset(restart, ({ variables }) =>
    ENGINES.flatMap(({ laterColumns }) => laterColumns?.([...variables.keys()]) ?? []),
  );
}

/** A stored reference need not keep its restart. */
async function compareJobs(a: string, b: string, tolerance: Tolerance): Promise<Finding[]> {
  const empty = [a, b].find((job) => !isJob(job));
  if (empty) badInput(`${empty} is not a job: it has none of ${Object.values(RESULT_FILES).join(", ")}.`);
  const rows: Finding[] = [];
  for (const file of [...RESULTS, JOB_FILES.restart]) {
    const [inA, inB] = [a, b].map((job) => existsSync(join(job, file)));
    const restated = file === RESULT_FILES.series ? (await Promise.all([a, b].map(laterColumnsOf))).flat() : [];
    if (inA && inB) rows.push(...(await compareFiles(join(a, file), join(b, file), tolerance, restated)));
    else if (inA !== inB && file !== JOB_FILES.restart)
      rows.push({ file, variable: "", passed: false, problem: `missing from ${inA ? "B" : "A"}` });
  }
  return rows;
}

/** Members are paired by their values. One that has not run its course never passes, though its files may agree. */
async function compareSweeps(a: string, b: string, tolerance: Tolerance): Promise<Finding[]> {
  const [inA, inB] = [a, b].map((path) => new Map(readStudy(path).map((each) => [identityOf(each.values), each])));
  const rows: Finding[] = [];
  for (const [identity, { values }] of new Map([...inB, ...inA])) {
    const [first, second] = [inA.get(identity), inB.get(identity)];
    const member = labelOf(values);
    const fail = (problem: string): number => rows.push({ member, file: "", variable: "", passed: false, problem });
    if (!first || !second) fail(`missing from ${first ? "B" : "A"}`);
    // A stored reference need not keep its summary.
    else if (!isDone(first) || (second.summary && !isDone(second))) fail(`${first.status} in A, ${second.status} in B`);
    else if (!isJob(first.directory) || !isJob(second.directory))
      fail(`no results in ${isJob(first.directory) ? "B" : "A"}`);
    else
      rows.push(
        ...(await compareJobs(first.directory, second.directory, tolerance)).map((row) => ({ member, ...row })),
      );
  }
  return rows;
}

function kindOf(path: string): "sweep" | "job" | "file" {
  return isSweep(path) ? "sweep" : statSync(path).isDirectory() ? "job" : "file";
}

function cells({ file, variable, passed, problem, max, rms, scale, worst }: Finding): string[] {
  const norms =
    max === undefined ? ["", "", ""] : [max, rms ?? 0, max && max / (scale ?? 0)].map((norm) => short(norm, 3));
  const place = Object.entries(worst?.at ?? {}).map(([name, value]) => `${name} ${short(value, 7)}`);
  return [file, variable, passed ? "ok" : "FAIL", ...norms, [problem, ...place].filter(Boolean).join(", ")];
}

const HEAD = ["file", "variable", "", "max |A-B|", "rms", "relative", "worst at"];

/** Of a sweep, a line for each member and for each variable that differs. */
function tableOf(rows: readonly Finding[]): string {
  const members = [...new Set(rows.flatMap(({ member }) => member ?? []))];
  if (members.length === 0) return table([HEAD, ...rows.map(cells)]);
  const lines = members.flatMap((member) => {
    const failed = rows.filter((row) => row.member === member && !row.passed);
    return failed.length > 0 ? failed.map((row) => [member, ...cells(row)]) : [[member, "", "", "ok"]];
  });
  return table([["member", ...HEAD], ...lines]);
}

function testCaseOf(row: Finding, suite: string, seconds: number): TestCase {
  const details = cells(row).map((cell, i) => cell && (i < 6 ? `${HEAD[i]} ${cell}` : cell));
  return {
    suite: row.member ?? suite,
    name: [row.file, row.variable].filter(Boolean).join(" ") || "the job",
    failure: row.passed ? undefined : details.slice(3).filter(Boolean).join(", "),
    seconds,
  };
}

export async function compare(a: string, b: string, options: CompareOptions): Promise<void> {
  const [rtol, atol] = (["rtol", "atol"] as const).map((name) => {
    const value = parseNumber(options[name], `--${name}`);
    return value >= 0 ? value : badInput(`--${name}: ${value} is out of range. The nearest valid value is 0.`);
  });
  const [kind, other] = [a, b].map(kindOf);
  if (kind !== other)
    badInput(`one is a ${kind} and the other a ${other}. Give two jobs, two sweeps or two NetCDF files.`);
  const { junit } = options;
  if (junit !== undefined && !/\.xml$/i.test(junit)) badInput(`--junit: the name ${junit} must end in .xml.`);
  const started = performance.now();
  const rows = await { sweep: compareSweeps, job: compareJobs, file: compareFiles }[kind](a, b, { rtol, atol });
  if (junit) {
    const secondsEach = (performance.now() - started) / 1000 / rows.length;
    const cases = rows.map((row) => testCaseOf(row, a, secondsEach));
    replaceText(junit, junitReport("bob compare", cases));
  }
  const failed = rows.filter(({ passed }) => !passed).length;
  const verdict =
    failed === 0
      ? `All ${rows.length} variables agree`
      : `${failed} of ${rows.length} ${kind === "sweep" ? "comparisons fail" : "variables differ"}`;
  const text = `${tableOf(rows)}\n${verdict} (rtol ${rtol}, atol ${atol}).`;
  console.log(
    options.json ? JSON.stringify({ passed: failed === 0, a, b, rtol, atol, variables: rows }, null, 2) : text,
  );
  if (failed > 0) process.exitCode = ExitStatus.mismatch;
}
