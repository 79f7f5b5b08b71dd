import { idleWhen, type Situation } from "../../settings/traits.js";

/** What a look at the job adds to the situation of a setting. */
export interface Trial extends Situation {
  moduleReads(key: string): boolean;
  caseReads(key: string): boolean;
  readonly hasStress: boolean;
}

export const WITHOUT_FILE = idleWhen(
  ({ beside }) => !!beside("file") && "the section's file takes its place. Leave out one of them.",
);
