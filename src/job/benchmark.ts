import { tabulate } from "../base/arrays.js";
import { globalMaximum } from "../decomp/collectives.js";
import type { Communicator } from "../decomp/communicator.js";
import type { Run } from "../engine/run.js";
import type { Plan } from "./job.js";
import { startRun } from "./node-host.js";

export interface BenchPlan extends Plan {
  readonly seconds: number;
}

export interface Timing {
  /** Milliseconds, in the median batch and in the best. */
  readonly step: number;
  readonly fastest: number;
  /** Of rank 0's time; its waits for other ranks count as transposition. */
  readonly shares: Readonly<Record<string, number>>;
}

const BATCH_MS = 40;

/** The mean time of a step in ms, over at least that long. Rank 0's clock decides for all. */
export function timeBatch(run: Run, milliseconds: number, isRoot = true): number {
  const start = performance.now();
  let last = 0;
  for (let steps = 1; ; steps++) {
    const stop = run.step(isRoot && performance.now() - start + last >= milliseconds);
    last = (performance.now() - start) / steps;
    if (stop) return last;
  }
}

export async function timeSteps(plan: BenchPlan, communicator: Communicator): Promise<Timing> {
  const run = await startRun(plan, communicator);
  const batch = (milliseconds: number): number => timeBatch(run, milliseconds, communicator.rank === 0);
  // The first steps are unlike the rest, and the compilers need time, the more if no core is free.
  const warmUp = batch((communicator.size > 1 ? 700 : 200) * plan.seconds);
  const batches = Math.max(
    3,
    Math.round((700 * plan.seconds) / Math.max(BATCH_MS, globalMaximum(communicator, warmUp))),
  );
  const times = tabulate(batches, () => batch(BATCH_MS)).sort((a, b) => a - b);

  const spent: Record<string, number> = {};
  const start = performance.now();
  let last = start;
  const phases = run.watchPhases?.((phase) => {
    const now = performance.now();
    spent[phase] = (spent[phase] ?? 0) + now - last;
    last = now;
  });
  batch(100 * plan.seconds);
  const shares = Object.fromEntries(phases?.map((phase) => [phase, (spent[phase] ?? 0) / (last - start)]) ?? []);
  return { step: times[batches >> 1], fastest: times[0], shares };
}
