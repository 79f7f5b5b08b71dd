import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { badInput } from "../../base/errors.js";
import { size } from "../../base/format.js";
import { replaceText } from "../../io/files.js";
import { JOB_FILES } from "../../job/job-files.js";
import { openResults } from "../../job/results.js";
import { reportPage } from "../../plot/report.js";

export async function report(job: string, out = join(job, "report.html")): Promise<void> {
  if (!statSync(job).isDirectory()) badInput(`${job} is a file. Give the job's directory.`);
  if (!/\.html?$/i.test(out)) badInput(`--out: the name ${out} must end in .html.`);
  const paths = Object.entries({ Summary: join(job, JOB_FILES.summary), Settings: join(job, JOB_FILES.settings) });
  const texts = paths
    .filter(([, path]) => existsSync(path))
    .map(([heading, path]) => [heading, readFileSync(path, "utf8")]);
  replaceText(out, reportPage(await openResults(job), Object.fromEntries(texts)));
  console.error(`Wrote ${out} (${size(statSync(out).size)}).`);
}
