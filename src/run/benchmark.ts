import { tabulate } from "../base/arrays.js";
import type { Communicator } from "../decomp/communicator.js";
import { PHASES, type Phase } from "../transforms/pipeline.js";
import type { Plan } from "./job.js";
import { Simulation } from "./simulation.js";

export interface BenchPlan extends Plan {
  readonly seconds: number;
}

export interface Timing {
  /** Milliseconds. */
  readonly step: number;
  /** Of rank 0's time; its waits for other ranks count as transposition. */
  readonly shares: Readonly<Record<Phase, number>>;
}

const BATCHES = 7;

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The mean time of a step in ms, over at least that long. Rank 0's clock decides for all. */
export function timeBatch(simulation: Simulation, milliseconds: number): number {
  const isRoot = simulation.model.core.sphere.communicator.rank === 0;
  const start = performance.now();
  let last = 0;
  for (let steps = 1; ; steps++) {
    const stop = simulation.step(isRoot && performance.now() - start + last >= milliseconds);
    last = (performance.now() - start) / steps;
    if (stop) return last;
  }
}

export async function timeSteps(plan: BenchPlan, communicator: Communicator): Promise<Timing> {
  const simulation = await Simulation.create(plan.settings, communicator, plan.start);
  const slice = (1000 * plan.seconds) / (BATCHES + 3);
  // The first steps are unlike the rest, and the compilers need time.
  timeBatch(simulation, slice);
  timeBatch(simulation, slice);
  const step = median(tabulate(BATCHES, () => timeBatch(simulation, slice)));

  const shares = Object.fromEntries(PHASES.map((phase) => [phase, 0])) as Record<Phase, number>;
  const start = performance.now();
  let last = start;
  simulation.model.core.pipeline.onPhase = (phase) => {
    const now = performance.now();
    shares[phase] += now - last;
    last = now;
  };
  timeBatch(simulation, slice);
  for (const phase of PHASES) shares[phase] /= last - start;
  return { step, shares };
}
