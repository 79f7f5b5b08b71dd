// What a stored state tells of its own past.

import { dayOf } from "../../base/clock.js";
import type { Origin, Start } from "../../engine/design.js";
import type { Host } from "../../engine/host.js";
import { isNetcdf } from "../../io/netcdf/reader.js";
import { readStateHeader } from "../../io/state-file.js";
import { parseToml } from "../../settings/toml.js";
import { CASES } from "../cases/catalog.js";
import { SCHEMA } from "../config/resolve.js";
import type { Settings } from "../config/settings.js";

interface Past extends Origin {
  /** Whether the job's case has an exact solution, which this state need not follow. */
  readonly isOffSolution: boolean;
}

export function readOrigin(
  host: Host,
  { path, resume }: Start,
  { icn }: Settings,
  moduleHash: string | undefined,
): Past {
  const stored = isNetcdf(path) ? readStateHeader(path, host.openState) : undefined;
  const settings = parseToml(SCHEMA, stored?.settings ?? "", path);
  const hasSameModule = (settings.has("module") ? stored?.forcingHash?.split(",")[0] : undefined) === moduleHash;
  const isForced = [...settings].some(([key, { value }]) => /^forcing\.\w+\.enabled$/.test(key) && value);
  const followsCase =
    stored &&
    !stored.constants.off_solution &&
    (resume || !(stored.constants.noise || stored.constants.mode)) &&
    settings.get("icn")?.value === icn &&
    (hasSameModule || !settings.has("module")) &&
    // A resumed job still has its forcing, and its restart must be that of an unbroken one.
    (resume || !isForced || dayOf(stored) === 0);
  return { settings, hasSameModule, isOffSolution: CASES[icn].exact !== undefined && !followsCase };
}
