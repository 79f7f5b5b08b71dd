// From what the user asked to a job that can run.

import { BobError, badInput } from "../../base/errors.js";
import { size } from "../../base/format.js";
import { memoryLimit } from "../../base/limits.js";
import { log } from "../../base/math.js";
import type { Cost, Design, Occasion } from "../../engine/design.js";
import type { Host } from "../../engine/host.js";
import { shown } from "../../io/files.js";
import { DOUBLE } from "../../kernels/arena.js";
import { isSame } from "../../settings/contradictions.js";
import { type Entries, flatten } from "../../settings/entries.js";
import { hasFft } from "../../transforms/fft.js";
import { chosenKeys, resolveSettings } from "../config/resolve.js";
import { equationsOf } from "../equations/catalog.js";
import { forcingFiles } from "../experiment/from-files.js";
import { gridLayout } from "../outputs/axes.js";
import { prepare } from "../run/prepare.js";
import { surfaceOf } from "../run/under-air.js";
import { caseName, levelCount, type Settings } from "../settings/common.js";
import { chooseStart } from "./choose-start.js";

/** The numbers for each cell: a rank's plans, what every rank has of the whole domain, and what rank 0 gathers of a level. */
const [PLANS, WHOLE_PLANS, GATHERED] = [30, 6, 4];

/** `isRegular` tells that the elliptic solver takes its fast path. */
function costOf(settings: Settings, isRegular: boolean): Cost {
  const [[nx, ny], levels, { seconds, numbers }] = [
    settings.domain.cells,
    levelCount(settings),
    equationsOf(settings).cost,
  ];
  const [cells, tracers] = [(nx + 8) * (ny + 4), Object.keys(settings.tracers).length];
  const factors = isRegular ? 0 : 11 * log(cells) * (equationsOf(settings).solvesEachLevel ? levels : 1);
  return {
    subject: `an ocean of ${nx} x ${ny} x ${levels} cells`,
    cure: "Lower domain.cells",
    stepSeconds: cells * levels * (seconds + 5e-9 * tracers),
    mostRanks: Math.max(1, Math.floor(ny / 16)),
    rankBytes: (ranks) =>
      DOUBLE * cells * ((PLANS + levels * (numbers + 3 * tracers)) / ranks + WHOLE_PLANS + GATHERED * levels + factors),
  };
}

function refuseLarge(draft: Settings, processes = 1): void {
  const [{ subject, rankBytes }, memory] = [costOf(draft, true), memoryLimit()];
  if (rankBytes(processes) > memory.bytes)
    badInput(
      `domain.cells: ${subject} needs ${size(rankBytes(processes))} of memory, and ${memory.text}. Give fewer cells, or use several machines with --mpi.`,
    );
}

/** The keys that `stated` lacks, and that a new job from it would not have as `settings` has them. */
function omitted(stated: Entries, settings: Settings): string[] {
  const lacking = chosenKeys(settings).filter((key) => !stated.has(key) && !/^(tracers\.|output\.variables)/.test(key));
  try {
    const [anew, now] = [resolveSettings(stated, settings.tstd), settings].map((each) => new Map(flatten(each)));
    return lacking.filter((key) => !isSame(anew.get(key), now.get(key)));
  } catch (error) {
    if (error instanceof BobError) return lacking;
    throw error;
  }
}

export async function design(given: Entries, host: Host, occasion: Occasion): Promise<Design<Settings>> {
  const { entries, start, origin, notes } = chooseStart(host, given, occasion);
  const checkSize = (draft: Settings): void => refuseLarge(draft, occasion.processes);
  const { settings, basin, hasSolution, ...said } = await prepare(entries, host, start, checkSize, origin);
  const [{ domain, ini, module }, plev, { nx, ny }] = [settings, levelCount(settings), basin.geometry];
  const isUniform =
    basin.greatest((i, j) => Number(basin.depth(i, j) !== basin.depth(0, j) || (i > 0 && !basin.isWet(i - 1, j)))) ===
    0;
  return {
    blueprint: {
      settings,
      start,
      hasSolution,
      caseName: caseName(settings),
      size: { res: nx, plev },
      grid: `a ${domain.shape === "periodic" ? "periodic domain" : domain.shape} of ${nx} x ${ny} x ${plev} cells`,
      startFiles: [ini, domain.bathymetry, settings.from].flat().filter((path) => path !== undefined),
      forcingFiles: [...(module ? [module] : []), ...forcingFiles(settings)],
      notes: [...notes, ...(module ? [`Module: ${shown(module)}.`] : []), ...said.notes],
      warnings: start?.resume ? [] : said.warnings,
    },
    surface: host.isUnderAir && settings.plev && !basin.geometry.isPlane ? surfaceOf(settings, basin) : undefined,
    cost: costOf(settings, isUniform && nx % 2 === 0 && hasFft(nx)),
    omittedFrom: async (stated) => (ini ? [] : omitted(stated, settings)),
    gridFile: () => gridLayout(`The grid of ${caseName(settings)}`, basin),
  };
}
