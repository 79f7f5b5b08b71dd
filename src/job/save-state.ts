import { createHash } from "node:crypto";
import { writeStateFile } from "../io/state-file.js";
import type { Simulation } from "../model/simulation.js";
import { streamState } from "../model/snapshot.js";
import type { Plan } from "./job.js";

/** All ranks must save together. Returns, on rank 0, the SHA-256 of the current time level. */
export function saveState(
  simulation: Simulation,
  path: string,
  { settingsText, forcingHash }: Plan,
  kind: "initial" | "restart",
  meanSums?: Float64Array,
): string {
  const { header, fields, slices } = streamState(simulation, kind);
  const hash = createHash("sha256");
  function* hashed(): Generator<Float64Array> {
    for (const { values, isHashed } of slices) {
      if (isHashed) hash.update(values);
      yield values;
    }
  }
  if (simulation.fluid.core.sphere.communicator.rank > 0) Array.from(slices);
  else writeStateFile(path, { ...header, settings: settingsText, forcingHash }, fields, hashed(), meanSums);
  return hash.digest("hex");
}
