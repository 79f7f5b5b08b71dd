import { Simulation } from "../../atmosphere/model/simulation.js";
import { badInput } from "../../base/errors.js";
import type { Plan } from "../../job/job.js";
import { runOnThisThread } from "../../launch/this-thread.js";

/** For the commands that only the atmosphere has. */
export async function simulationOnThisThread(plan: Plan): Promise<Simulation> {
  const run = await runOnThisThread(plan);
  return run instanceof Simulation
    ? run
    : badInput(`this command is for the atmosphere, and not for the ${plan.engine}.`);
}
