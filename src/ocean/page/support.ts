import { timeOf } from "../../base/clock.js";
import { BobError, badInput } from "../../base/errors.js";
import { singleRank } from "../../decomp/communicator.js";
import type { Start } from "../../engine/design/blueprint.js";
import { warningsOf } from "../../engine/design/idle.js";
import type { Host } from "../../engine/host.js";
import type { PageSupport, Playable } from "../../engine/page.js";
import { warn } from "../../engine/run.js";
import type { Entries } from "../../settings/entries.js";
import { examine } from "../checks/examine.js";
import { resolveSettings } from "../config/resolve.js";
import { OceanModel } from "../model/model.js";
import { startModel } from "../model/start.js";
import { zonalMeaner } from "../outputs/meridional.js";
import { runOf } from "../run/run.js";
import { levelCount, type OceanSettings } from "../settings/common.js";
import { drop, withLand } from "./disturb.js";
import { GALLERY } from "./gallery.js";
import { knobsOf } from "./knobs.js";
import { frameOf, outlinesOf, sceneOf, sliceFrameOf } from "./scene.js";

/** Beyond this a page would only seem to hang. */
const MOST_CELLS = 600_000;

function checkSize(settings: OceanSettings): void {
  const cells = settings.domain.cells[0] * settings.domain.cells[1] * levelCount(settings);
  if (cells > MOST_CELLS)
    badInput(
      `domain.cells: a page takes up to ${MOST_CELLS} cells in all, and this has ${cells}. Give fewer, or run it with bob.`,
    );
}

function check(given: Entries, host: Host, start?: Start): ReturnType<typeof examine> {
  return examine({ host, given, entries: given, start }, checkSize);
}

async function open(given: Entries, host: Host, start?: Start): Promise<Playable> {
  const { settings, advice, ...said } = await check(given, host, start);
  const alone = (): ReturnType<typeof singleRank> => singleRank(host.newArena(64));
  let { model } = await startModel({ settings, start, ...advice }, host, alone());
  let run = runOf(model);
  const scene = sceneOf(model, run.variables);
  const meaner = zonalMeaner(model.core.basin.geometry);
  let outlined: OceanModel | undefined;
  warn(run, ...(start ? [] : warningsOf(said)));
  return {
    get run() {
      return run;
    },
    settings,
    scene,
    knobs: async () => knobsOf(settings),
    resolve: (others) =>
      resolveSettings(others, others.has("tstd") ? Number(others.get("tstd")?.value) : settings.tstd),
    frame(name, level) {
      const outlines = outlined === model ? undefined : outlinesOf(model);
      outlined = model;
      const fields = scene.flat.isUpright
        ? sliceFrameOf(model, run.variables, scene, name)
        : frameOf(run.variables, meaner, scene, name, level);
      return { ...fields, outlines };
    },
    stir(across, up, sense) {
      if (model.equations.parcels)
        warn(run, "the parcels keep their momentum and their buoyancy, so nothing stirs them.");
      else drop(model, across, up, sense);
    },
    drawLand(stroke) {
      const clock = { origin: model.origin, steps: model.steps, time: timeOf(model) };
      try {
        model = withLand(model, stroke, scene.flat.aspect, (parts) => new OceanModel(alone(), parts, clock));
        run = runOf(model);
      } catch (error) {
        if (!(error instanceof BobError)) throw error;
        warn(run, `that land was not drawn: ${error.message}`);
      }
    },
  };
}

export const PAGE_SUPPORT: PageSupport = { gallery: GALLERY, checkSize, check, open };
