import { type Layer, mergeLayers } from "../config/layer.js";
import { objectLayer } from "../config/sources.js";
import { singleRank } from "../decomp/communicator.js";
import { Arena } from "../kernels/arena.js";
import { planModel } from "./plan.js";
import { Simulation } from "./simulation.js";

/** The whole sphere on one rank, with no job around it: it reads no ics/ and writes no file. */
export async function simulationOnThisThread(given: Layer): Promise<Simulation> {
  const { settings, start, warnings } = await planModel(mergeLayers(given, objectLayer({ ranks: 1 })), {
    useIcs: false,
  });
  const simulation = await Simulation.create(settings, singleRank(new Arena()), start);
  for (const warning of warnings) simulation.warn(warning);
  return simulation.examineStart();
}
