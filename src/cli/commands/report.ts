import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { badInput } from "../../base/errors.js";
import { size } from "../../base/format.js";
import { replaceText } from "../../io/files.js";
import { JOB_FILES } from "../../job/job-files.js";
import { openResults } from "../../job/results.js";
import { reportPage } from "../../plot/report.js";
import { isSweep } from "../../sweep/manifest.js";
import { sweepReport } from "../../sweep/report.js";
import { openSweep } from "../../sweep/results.js";

async function jobReport(job: string): Promise<string> {
  const paths = Object.entries({ Summary: join(job, JOB_FILES.summary), Settings: join(job, JOB_FILES.settings) });
  const texts = paths
    .filter(([, path]) => existsSync(path))
    .map(([heading, path]) => [heading, readFileSync(path, "utf8")]);
  return reportPage(await openResults(job), Object.fromEntries(texts));
}

export async function report(job: string, out = join(job, "report.html")): Promise<void> {
  if (!statSync(job).isDirectory()) badInput(`${job} is a file. Give the job's directory.`);
  if (!/\.html?$/i.test(out)) badInput(`--out: the name ${out} must end in .html.`);
  replaceText(out, isSweep(job) ? sweepReport(await openSweep(job, () => {})) : await jobReport(job));
  console.error(`Wrote ${out} (${size(statSync(out).size)}).`);
}
