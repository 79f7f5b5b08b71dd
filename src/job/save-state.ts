import { createHash } from "node:crypto";
import type { Slice, Snapshot } from "../io/state.js";
import { writeStateFile } from "../io/state-file.js";

/** All ranks must save together. Returns, on rank 0, the SHA-256 of the current time level. */
export function saveState(
  state: Snapshot<Iterable<Slice>>,
  path: string,
  { settingsText, forcingHash }: { settingsText: string; forcingHash?: string },
  isRoot = true,
  meanSums?: Float64Array,
): string {
  const hash = createHash("sha256");
  function* hashed(): Generator<Slice> {
    for (const slice of state.slices) {
      if (slice.isHashed) hash.update(slice.values);
      yield slice;
    }
  }
  const header = { ...state.header, settings: settingsText, forcingHash };
  if (isRoot) writeStateFile(path, { ...state, header, slices: hashed() }, meanSums);
  else Array.from(state.slices);
  return hash.digest("hex");
}
