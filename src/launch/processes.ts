// Ranks as MPI processes. Rank 0 does all that the main thread does for threads, and tells the others what to run.

import { writeSync } from "node:fs";
import { explain } from "../base/errors.js";
import { broadcastValue, globalMaximum } from "../decomp/collectives.js";
import type { Communicator } from "../decomp/communicator.js";
import { connectMpi } from "../decomp/mpi.js";
import { rankSpace } from "../job/capacity.js";
import { SILENT_REPORTER } from "../job/job.js";
import { limitVectors } from "../kernels/load.js";
import { NodeArena, newArena } from "../kernels/node-arena.js";
import { type Launcher, type PlanOf, runTask, type TaskName } from "./tasks.js";

/** A task, or the exit status to end with. */
type RankOrder = { name: TaskName; plan: PlanOf<TaskName> } | { status: typeof process.exitCode };

/** Runs `lead` on rank 0 while the others serve it. */
export async function onProcesses(
  lead: (launch: Launcher, processes: number) => Promise<void>,
  signal?: AbortSignal,
): Promise<void> {
  const mpi = await connectMpi();
  const orders = mpi.communicator(new NodeArena());
  limitVectors(-globalMaximum(orders, -orders.arena.backEnd.vectorBytes));
  const communicatorFor = ({ settings }: PlanOf<TaskName>): Communicator =>
    mpi.communicator(newArena(settings.arithmetic, rankSpace(settings, 1)));
  /** The other ranks are waiting in a transposition, and only MPI can end them. */
  const abort = (error: unknown): never => {
    const { message, status } = explain(error);
    writeSync(process.stderr.fd, `bob: rank ${mpi.rank}: ${message}\n`);
    return mpi.abort(status);
  };
  if (mpi.rank > 0) {
    const reporter = { ...SILENT_REPORTER, stopRequested: () => signal?.aborted ?? false };
    const next = (): RankOrder => broadcastValue<RankOrder>(orders, undefined);
    let order = next();
    for (; "name" in order; order = next())
      await runTask(order.name, order.plan, communicatorFor(order.plan), reporter).catch(abort);
    // A launcher may report the status of any rank.
    process.exitCode = order.status;
    return mpi.finalize();
  }
  let running = false;
  const launch: Launcher = async (name, plan, reporter) => {
    broadcastValue<RankOrder>(orders, { name, plan });
    running = true;
    const result = await runTask(name, plan, communicatorFor(plan), reporter);
    running = false;
    return result as never;
  };
  try {
    await lead(launch, mpi.size);
  } catch (error) {
    if (running) abort(error);
    throw error;
  } finally {
    broadcastValue<RankOrder>(orders, { status: process.exitCode });
    mpi.finalize();
  }
}
