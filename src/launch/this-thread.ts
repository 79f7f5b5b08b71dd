import { objectEntries } from "../config/sources.js";
import { singleRank } from "../decomp/communicator.js";
import type { Run } from "../engine/run.js";
import type { Plan } from "../job/job.js";
import { startRun } from "../job/node-host.js";
import { planModel } from "../job/plan.js";
import { newArena } from "../kernels/node-arena.js";
import { type Entries, mergeEntries } from "../settings/entries.js";

/** The whole model on one rank, with no job around it: it reads no ics/ and writes no file. */
export async function planOnThisThread(given: Entries): Promise<Plan> {
  return (await planModel(mergeEntries(given, objectEntries({ ranks: 1 })), { useIcs: false })).plan;
}

export async function runOnThisThread(plan: Plan): Promise<Run> {
  const run = await startRun(plan, singleRank(newArena(plan.settings.arithmetic)));
  run.warnings.unshift(...plan.warnings.filter((warning) => !run.warnings.includes(warning)));
  return run;
}
