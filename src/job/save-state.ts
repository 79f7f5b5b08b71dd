import { createHash } from "node:crypto";
import { type StoredField, writeStateFile } from "../io/state-file.js";
import type { Simulation } from "../model/simulation.js";
import { spectralParts } from "../model/stored-state.js";
import type { Plan } from "./job.js";

/** All ranks must save together. Returns, on rank 0, the SHA-256 of the current time level. */
export function saveState(
  { fluid, leapfrog, whole, warnings }: Simulation,
  path: string,
  plan: Plan,
  kind: "initial" | "restart",
  meanSums?: Float64Array,
): string {
  const { origin, steps, leaping } = leapfrog.clock;
  const header = {
    truncation: plan.settings.res,
    settings: plan.settingsText,
    forcingHash: plan.forcingHash,
    origin,
    steps,
    stepLength: kind === "restart" ? leapfrog.scheme.step : 0,
    timeLevels: kind === "restart" && leaping ? 2 : 1,
    constants: fluid.core.constants,
    warnings: kind === "restart" ? warnings : [],
  };
  const parts = spectralParts(fluid, header.timeLevels);
  const isRoot = fluid.core.sphere.communicator.rank === 0;
  const hash = createHash("sha256");
  function* slices(): Generator<Float64Array> {
    for (const field of parts.flatMap(({ timeLevels }) => timeLevels)) {
      for (let k = 0; k < field.count; k++) {
        const coefficients = whole.gather(field, k);
        if (isRoot && field.table === fluid.core.state.now) hash.update(coefficients);
        yield coefficients;
      }
    }
    for (const field of Object.values(fluid.core.keptOnGrid)) {
      const values = field.gather();
      hash.update(values);
      yield values;
    }
  }
  const fields: StoredField[] = [
    ...parts.map(({ name, kind, timeLevels }) => ({ name, kind, levels: timeLevels[0].count })),
    ...Object.keys(fluid.core.keptOnGrid).map((name): StoredField => ({ name, kind: "grid", levels: 1 })),
  ];
  if (isRoot) writeStateFile(path, header, fields, slices(), meanSums);
  else Array.from(slices());
  return hash.digest("hex");
}
