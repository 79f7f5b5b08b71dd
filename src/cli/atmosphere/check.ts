import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { REFERENCES } from "../../atmosphere/cases/references.js";
import { ExitStatus } from "../../base/errors.js";
import { runJob } from "../../library/model.js";
import { passes, type Verdict, verdictReport, verify } from "./verify.js";

/** Also tries the threads, the hybrid kernels and the writing of files. */
async function sameBitsOnThreads(): Promise<Verdict> {
  const [folder, home] = [mkdtempSync(join(tmpdir(), "bob-check-")), process.cwd()];
  try {
    process.chdir(folder);
    const hashes = new Set<string | undefined>();
    for (const ranks of [1, 3])
      hashes.add((await runJob({ icn: "jw", res: 21, plev: 5, ndays: 1, ranks }, { force: true })).summary.state_hash);
    return {
      name: "jw T21",
      quantity: "distinct states on 1 and 3 ranks",
      source: "exact",
      measured: hashes.size,
      expected: 1,
      tolerance: 0,
    };
  } finally {
    process.chdir(home);
    rmSync(folder, { recursive: true });
  }
}

export async function check(): Promise<void> {
  const verdicts = [await sameBitsOnThreads()];
  for (const reference of REFERENCES.filter(({ quick }) => quick)) verdicts.push(...(await verify(reference)));
  console.log(verdictReport(verdicts));
  if (!verdicts.every(passes)) process.exitCode = ExitStatus.mismatch;
}
