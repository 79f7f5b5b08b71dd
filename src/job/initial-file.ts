// genini's work, on each rank.

import { warningLine } from "../base/errors.js";
import type { Communicator } from "../decomp/communicator.js";
import type { Plan, Reporter } from "./job.js";
import { startRun } from "./node-host.js";
import { saveState } from "./save-state.js";

export interface InitialPlan extends Plan {
  readonly netcdf?: string;
  readonly fortran?: string;
}

export async function writeInitialRank(
  plan: InitialPlan,
  communicator: Communicator,
  reporter: Reporter,
): Promise<void> {
  const run = await startRun(plan, communicator);
  if (plan.netcdf) saveState(run.state("initial"), plan.netcdf, plan, communicator.rank === 0);
  const notes = (plan.fortran && (await run.saveFortran?.(plan.fortran))) || [];
  if (communicator.rank > 0) return;
  for (const line of [...plan.notes, ...[...run.warnings, ...plan.warnings].map(warningLine), ...notes])
    reporter.log(line);
}
