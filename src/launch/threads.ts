import { Worker } from "node:worker_threads";
import { tabulate } from "../base/arrays.js";
import { BobError, ExitStatus } from "../base/errors.js";
import { packageUrl } from "../base/package.js";
import { singleRank } from "../decomp/communicator.js";
import { createThreadGroup, type ThreadGroup } from "../decomp/threads.js";
import { rankSpace } from "../job/capacity.js";
import type { Progress, Reporter } from "../job/job.js";
import { newArena } from "../kernels/node-arena.js";
import { type Launcher, type PlanOf, type ResultOf, runTask, type TaskName } from "./tasks.js";

export interface RankTask {
  readonly name: TaskName;
  readonly plan: PlanOf<TaskName>;
  readonly group: ThreadGroup;
  readonly rank: number;
  /** Not zero once the user has asked to stop. */
  readonly stop: Int32Array;
}

export type Report =
  { line: string } | { progress: Progress } | { result: unknown } | { failure: { message: string; status: number } };

const STOP_POLL_MS = 20;
/** Node would reserve up to 512 MiB of addresses for each thread's compiled JavaScript. */
const WORKER_LIMITS = { codeRangeSizeMb: 64 };

function outcomeOf(worker: Worker, rank: number, reporter: Reporter): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const lost = (cause: string): void => reject(new BobError(`rank ${rank} died: ${cause}.`, ExitStatus.machine));
    worker.on("error", (error) => lost(error.message));
    worker.on("exit", (code) => lost(`its thread ended with code ${code}`));
    worker.on("message", (report: Report) => {
      if ("line" in report) reporter.log(report.line);
      else if ("progress" in report) reporter.progress(report.progress);
      else if ("result" in report) resolve(report.result);
      else reject(new BobError(report.failure.message, report.failure.status));
    });
  });
}

/** Every rank is a worker while this thread watches, so a lost rank never leaves a hang. */
export async function onWorkers<Name extends TaskName>(
  name: Name,
  plan: PlanOf<Name>,
  reporter: Reporter,
): Promise<ResultOf<Name>> {
  const space = rankSpace(plan.settings, plan.ranks);
  const group = createThreadGroup(plan.ranks, plan.settings.arithmetic, space);
  const stop = new Int32Array(new SharedArrayBuffer(4));
  const entry = packageUrl("dist/launch/worker.js");
  const workers = tabulate(
    plan.ranks,
    (rank) =>
      new Worker(entry, {
        workerData: { name, plan, group, rank, stop } satisfies RankTask,
        execArgv: [],
        resourceLimits: WORKER_LIMITS,
      }),
  );
  const poll = setInterval(() => reporter.stopRequested() && Atomics.store(stop, 0, 1), STOP_POLL_MS);
  try {
    const [result] = await Promise.all(workers.map((worker, rank) => outcomeOf(worker, rank, reporter)));
    return result as ResultOf<Name>;
  } finally {
    clearInterval(poll);
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}

/** One rank runs on this thread, and more as workers. */
export const onThreads: Launcher = (name, plan, reporter) =>
  plan.ranks === 1
    ? runTask(name, plan, singleRank(newArena(plan.settings.arithmetic, rankSpace(plan.settings, 1))), reporter)
    : onWorkers(name, plan, reporter);
