import { type Entries, mergeEntries } from "../config/entries.js";
import { objectEntries } from "../config/sources.js";
import { singleRank } from "../decomp/communicator.js";
import { hostOf } from "../job/node-host.js";
import { planModel } from "../job/plan.js";
import { NodeArena } from "../kernels/node-arena.js";
import { Simulation } from "../model/simulation.js";

/** The whole sphere on one rank, with no job around it: it reads no ics/ and writes no file. */
export async function simulationOnThisThread(given: Entries): Promise<Simulation> {
  const { settings, start, warnings, readings } = await planModel(mergeEntries(given, objectEntries({ ranks: 1 })), {
    useIcs: false,
  });
  const simulation = await Simulation.create(hostOf({ readings }), settings, singleRank(new NodeArena()), start);
  for (const warning of warnings) simulation.warn(warning);
  return simulation.examineStart();
}
