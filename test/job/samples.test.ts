// Stored jobs open and go on. Each sample was written by the release that first had its contents, and is never renewed.

import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { createModel, runJob } from "../../src/index.js";
import { bob, inScratchFolder, largestDifference, ROOT, tryBob } from "../support.js";

inScratchFolder();

const SAMPLES = join(ROOT, "test/samples");

test("a job and an initial state of format version 1 open and go on", async () => {
  const samples = join(SAMPLES, "format-1");
  cpSync(join(samples, "job"), "old", { recursive: true });
  await runJob({ ndays: 2 }, { resume: "old" });
  await runJob({ ndays: 2, out: "new" }, { file: join(samples, "job/settings.toml") });
  // In the stored day, diffusion acted on the tracer's mass and not on its mixing ratio.
  const { variables } = JSON.parse(tryBob("compare old new --rtol 1e-6 --json").stdout);
  expect(variables.filter(({ passed, variable }) => !passed && !variable.endsWith("dye"))).toEqual([]);
  expect(bob("compare old new --rtol 1e-3").stdout).toMatch(/All \d+ variables agree/);
  const [stored, fresh] = [
    await createModel({ ini: join(samples, "w5.T5L1.nc") }),
    await createModel({ icn: "w5", res: 5 }),
  ];
  for (const model of [stored, fresh]) model.step(10);
  expect(largestDifference(stored.field("h"), fresh.field("h"))).toBeLessThan(1e-9);
});

const JOBS = ["format-2", "format-3", "format-4", "format-5", "format-6", "format-7", "format-8"].flatMap((format) =>
  readdirSync(join(SAMPLES, format)).flatMap((name) => (name.endsWith(".js") ? [] : `${format}/${name}`)),
);
const MODULES = {
  "format-2/job": "format-2/physics.js",
  "format-2/levels": "format-2/slab.js",
  "format-8/response": "format-8/heating.js",
  "format-7/mixed": "format-7/air.js",
};

/** Diagnostics that were wrong in the stored records: pv without the shear, and a basin's overturning that was summed from the floor. */
const CORRECTED = /^(pv|basin_overturning(_max|_min)?)$/;

test.each(JOBS)("the job %s goes on as if it had never stopped", (job) => {
  const module = MODULES[job] ? ["--module", join(SAMPLES, MODULES[job])] : [];
  const length = `--ndays ${/format-[45]/.test(job) ? 1 : 2}`;
  cpSync(join(SAMPLES, job), "old", { recursive: true });
  bob("--resume old", length, module);
  bob([join(SAMPLES, job, "settings.toml")], "--out new", length, module);
  const { variables } = JSON.parse(tryBob("compare old new --rtol 1e-9 --json").stdout);
  expect(variables.length).toBeGreaterThan(10);
  expect(
    variables.filter(({ passed, variable }) => !passed && !(job.startsWith("format-3") && CORRECTED.test(variable))),
  ).toEqual([]);
});
