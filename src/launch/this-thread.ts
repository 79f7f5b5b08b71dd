import { type Entries, mergeEntries } from "../config/entries.js";
import { objectEntries } from "../config/sources.js";
import { singleRank } from "../decomp/communicator.js";
import type { Plan } from "../job/job.js";
import { hostOf } from "../job/node-host.js";
import { planModel } from "../job/plan.js";
import { NodeArena } from "../kernels/node-arena.js";
import { Simulation } from "../model/simulation.js";

/** The whole sphere on one rank, with no job around it: it reads no ics/ and writes no file. */
export function planOnThisThread(given: Entries): ReturnType<typeof planModel> {
  return planModel(mergeEntries(given, objectEntries({ ranks: 1 })), { useIcs: false });
}

export async function simulationOnThisThread({ settings, start, warnings, readings }: Plan): Promise<Simulation> {
  const simulation = await Simulation.create(hostOf({ readings }), settings, singleRank(new NodeArena()), start);
  for (const warning of warnings) simulation.warn(warning);
  return simulation.examineStart();
}
