// A study's work, on each rank.

import { join } from "node:path";
import { badInput } from "../base/errors.js";
import type { Communicator } from "../decomp/communicator.js";
import type { Answer, Desk, Question } from "../engine/study.js";
import { NetcdfWriter } from "../io/netcdf/writer.js";
import type { Plan, Reporter } from "./job.js";
import { engineNamed, hostOf } from "./node-host.js";
import { saveState } from "./save-state.js";

export interface StudyPlan extends Plan {
  readonly question: Question;
  readonly directory: string;
}

export async function runStudyRank(plan: StudyPlan, communicator: Communicator, reporter: Reporter): Promise<Answer> {
  const isRoot = communicator.rank === 0;
  const desk: Desk = {
    netcdf(name, layout, fill) {
      if (isRoot)
        NetcdfWriter.replace(join(plan.directory, name), layout, (file) =>
          fill((variable, index, values) => file.write(variable, values, index)),
        );
      else fill(() => {});
    },
    saveState: (name, state) => saveState(state, join(plan.directory, name), plan, isRoot),
    status: (status) => isRoot && reporter.progress({ step: 0, day: 0, status }),
  };
  return (
    engineNamed(plan.engine).study?.(plan.question, plan, await hostOf(plan), communicator, desk) ??
    badInput(
      `derivatives cover the dry atmosphere, and this job is of the ${plan.engine} model. Choose a case such as bti, ps or jw.`,
    )
  );
}
