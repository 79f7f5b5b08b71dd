// Apart from job-files.ts, which the ranks load: they have no need of the settings' parsers.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { readSettings } from "../config/sources.js";
import type { Entries } from "../settings/entries.js";
import { JOB_FILES } from "./job-files.js";

/** What a job's directory records of its settings; nothing if the file is not there. */
export function readJobSettings(directory: string): Entries {
  const path = join(directory, JOB_FILES.settings);
  return existsSync(path) ? readSettings(path) : new Map();
}
