import { tabulate } from "../base/arrays.js";
import { globalMaximum } from "../decomp/collectives.js";
import type { Communicator } from "../decomp/communicator.js";
import { Simulation } from "../model/simulation.js";
import { PHASES, type Phase } from "../transforms/pipeline.js";
import type { Plan } from "./job.js";
import { hostOf } from "./node-host.js";

export interface BenchPlan extends Plan {
  readonly seconds: number;
}

export interface Timing {
  /** Milliseconds, in the median batch and in the best. */
  readonly step: number;
  readonly fastest: number;
  /** Of rank 0's time; its waits for other ranks count as transposition. */
  readonly shares: Readonly<Record<Phase, number>>;
}

const BATCH_MS = 40;

/** The mean time of a step in ms, over at least that long. Rank 0's clock decides for all. */
export function timeBatch(simulation: Simulation, milliseconds: number): number {
  const isRoot = simulation.fluid.core.sphere.communicator.rank === 0;
  const start = performance.now();
  let last = 0;
  for (let steps = 1; ; steps++) {
    const stop = simulation.step(isRoot && performance.now() - start + last >= milliseconds);
    last = (performance.now() - start) / steps;
    if (stop) return last;
  }
}

export async function timeSteps(plan: BenchPlan, communicator: Communicator): Promise<Timing> {
  const simulation = await Simulation.create(hostOf(plan), plan.settings, communicator, plan.start);
  // The first steps are unlike the rest, and the compilers need time, the more if no core is free.
  const warmUp = timeBatch(simulation, (communicator.size > 1 ? 700 : 200) * plan.seconds);
  const batches = Math.max(
    3,
    Math.round((700 * plan.seconds) / Math.max(BATCH_MS, globalMaximum(communicator, warmUp))),
  );
  const times = tabulate(batches, () => timeBatch(simulation, BATCH_MS)).sort((a, b) => a - b);

  const shares = Object.fromEntries(PHASES.map((phase) => [phase, 0])) as Record<Phase, number>;
  const start = performance.now();
  let last = start;
  simulation.fluid.core.pipeline.onPhase = (phase) => {
    const now = performance.now();
    shares[phase] += now - last;
    last = now;
  };
  timeBatch(simulation, 100 * plan.seconds);
  for (const phase of PHASES) shares[phase] /= last - start;
  return { step: times[batches >> 1], fastest: times[0], shares };
}
