import type { Communicator } from "../decomp/communicator.js";
import { timeSteps } from "../job/benchmark.js";
import { writeInitialRank } from "../job/initial-file.js";
import { type Reporter, runJobRank } from "../job/job.js";
import { runStudyRank } from "../job/study.js";

/** What ranks can be asked to do, by name, since a function cannot cross to a thread or a process. */
const TASKS = { job: runJobRank, initial: writeInitialRank, bench: timeSteps, study: runStudyRank };

export type TaskName = keyof typeof TASKS;
export type PlanOf<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type ResultOf<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;

/** Runs a task on all ranks, and gives rank 0's result. */
export type Launcher = <Name extends TaskName>(
  name: Name,
  plan: PlanOf<Name>,
  reporter: Reporter,
) => Promise<ResultOf<Name>>;

export function runTask<Name extends TaskName>(
  name: Name,
  plan: PlanOf<Name>,
  communicator: Communicator,
  reporter: Reporter,
): Promise<ResultOf<Name>> {
  const task = TASKS[name] as (plan: PlanOf<Name>, communicator: Communicator, reporter: Reporter) => Promise<unknown>;
  return task(plan, communicator, reporter) as Promise<ResultOf<Name>>;
}
