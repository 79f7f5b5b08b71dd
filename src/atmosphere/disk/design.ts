// What the design pipeline needs of the atmosphere.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { dayOf } from "../../base/clock.js";
import { badInput } from "../../base/errors.js";
import type { Origin, Start } from "../../engine/design/blueprint.js";
import type { Designer } from "../../engine/design/designer.js";
import { designJob } from "../../engine/disk/pipeline.js";
import type { Engine } from "../../engine/engine.js";
import { createGrid, longitudeCount } from "../../grid/grid.js";
import { shown } from "../../io/files.js";
import { checkGridFile, gridPath } from "../../io/grid-file.js";
import { MODE_FILES } from "../../io/mode-file.js";
import { mergeEntries } from "../../settings/entries.js";
import { CASES } from "../cases/catalog.js";
import { examine } from "../checks/examine.js";
import { FAST_KEYS } from "../config/fast.js";
import { inherit, mayChange } from "../config/recorded.js";
import { resolveSettings, SCHEMA } from "../config/resolve.js";
import type { Settings } from "../config/settings.js";
import { enabledForcings, needsInitialFields } from "../forcing/catalog.js";
import { modeFileIn } from "../model/added-mode.js";
import { checkFortranState } from "../model/disk/fortran-state.js";
import type { StateStart } from "../model/setup.js";
import { caseName, dataFiles, startFiles } from "../settings/derived.js";
import { costOf } from "./cost.js";
import { fromFortranFile } from "./fortran-start.js";

/** The files that a job reads again when it is resumed. */
function forcingFiles(settings: Settings): string[] {
  const ofForcings = enabledForcings(settings).flatMap(({ component, options }) => component.files?.(options) ?? []);
  const target = needsInitialFields(settings) ? dataFiles(settings) : [];
  return [settings.module, ...target, ...ofForcings].filter((path) => path !== undefined);
}

/** Whether a stored state is still on the way that its case's exact solution takes. */
function followsCase({ icn }: Settings, { resume }: Start, { header, settings, hasSameModule }: Origin): boolean {
  const isForced = [...settings].some(([key, { value }]) => /^forcing\.\w+\.enabled$/.test(key) && value);
  return (
    !!header &&
    !header.constants.off_solution &&
    (resume || !(header.constants.noise || header.constants.mode)) &&
    settings.get("icn")?.value === icn &&
    (hasSameModule || !settings.has("module")) &&
    // A resumed job still has its forcing, and its restart must be that of an unbroken one.
    (resume || !isForced || dayOf(header) === 0)
  );
}

const DESIGNER: Designer<Settings> = {
  schema: SCHEMA,
  fastKeys: FAST_KEYS,
  withStart(given) {
    const { ini, mode } = SCHEMA.check(given);
    if (mode && !existsSync(modeFileIn(mode.from, { exists: existsSync })))
      badInput(
        `mode.from: ${shown(mode.from)} has no ${MODE_FILES.modes}. Give the --out of bob modes or of bob singular-vectors.`,
      );
    return mode && !ini
      ? mergeEntries(SCHEMA.defaults({ ini: join(mode.from, MODE_FILES.basic) }, "mode.from"), given)
      : given;
  },
  preparedName(given) {
    if (![...given.keys()].some((key) => /^(icn|from|module|equations|planet|orography|forcing)\b/.test(key)))
      badInput(
        "no case was given. Name one, as --icn bti (bob cases lists them), or an initial file (INIFILE in a namelist).",
      );
    return ["icn", "from", "module"].some((key) => given.has(key)) ? caseName(resolveSettings(given)) : undefined;
  },
  fromFortranFile,
  mayChange,
  inherit,
  async examine(job) {
    const { facts, ...findings } = await examine(job);
    const [{ settings }, { start, origin }] = [findings, job];
    const { res, plev, icn } = settings;
    const hasGridFile = existsSync(gridPath(res));
    if (hasGridFile) checkGridFile(gridPath(res), createGrid(res));
    const known: StateStart | undefined = start &&
      origin && { ...start, isOffSolution: !!CASES[icn].exact && !followsCase(settings, start, origin) };
    const nlon = longitudeCount(res);
    return {
      ...findings,
      notes: [...(hasGridFile ? [`Grid: ${gridPath(res)}.`] : []), ...findings.notes],
      outline: {
        start: known,
        caseName: caseName(settings),
        size: { res, plev },
        grid: `T${res} (${nlon} x ${nlon / 2} x ${plev})`,
        startFiles: startFiles(settings),
        forcingFiles: forcingFiles(settings),
      },
      cost: costOf(settings, facts.widths),
      checkFortran: () => checkFortranState(settings, facts.hasOrography),
    };
  },
};

export const design: Engine<Settings>["design"] = (...request) => designJob(DESIGNER, ...request);
