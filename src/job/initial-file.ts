// genini's work, on each rank.

import { warningLine } from "../base/errors.js";
import { short } from "../base/format.js";
import type { Communicator } from "../decomp/communicator.js";
import { Simulation } from "../model/simulation.js";
import { saveFortranState } from "./fortran-state.js";
import type { Plan, Reporter } from "./job.js";
import { hostOf } from "./node-host.js";
import { saveState } from "./save-state.js";

export interface InitialPlan extends Plan {
  readonly netcdf?: string;
  readonly fortran?: string;
}

export async function writeInitialRank(
  plan: InitialPlan,
  communicator: Communicator,
  reporter: Reporter,
): Promise<void> {
  const simulation = (await Simulation.create(hostOf(plan), plan.settings, communicator, plan.start)).examineStart();
  if (plan.netcdf) saveState(simulation, plan.netcdf, plan, "initial");
  if (plan.fortran) saveFortranState(plan.fortran, simulation.fluid, plan.settings, simulation.whole);
  if (communicator.rank > 0) return;
  for (const note of plan.notes) reporter.log(note);
  for (const warning of [...simulation.warnings, ...plan.warnings]) reporter.log(warningLine(warning));
  const mean = simulation.fluid.core.constants.mean_geopotential?.[0];
  if (plan.fortran && mean)
    reporter.log(
      `An .ini file holds no mean depth: run it with --case.depth=${short(mean / plan.settings.planet.gravity, 14)}`,
    );
}
