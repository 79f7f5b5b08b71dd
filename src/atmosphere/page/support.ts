import { DAY } from "../../base/clock.js";
import { badInput } from "../../base/errors.js";
import { short } from "../../base/format.js";
import type { Start } from "../../engine/design/blueprint.js";
import { warningsOf } from "../../engine/design/idle.js";
import type { Host } from "../../engine/host.js";
import type { PageSupport, Playable, Scene } from "../../engine/page.js";
import { warn } from "../../engine/run.js";
import type { Entries } from "../../settings/entries.js";
import { examine } from "../checks/examine.js";
import { resolveSettings } from "../config/resolve.js";
import type { Settings } from "../config/settings.js";
import { componentContext, equationsOf } from "../config/settings.js";
import { levelLabels } from "../equations/component.js";
import { Simulation } from "../model/simulation.js";
import { FrameReader } from "./frame.js";
import { GALLERY } from "./gallery.js";
import { knobsOf } from "./knobs.js";
import { variablesOf } from "./menu.js";
import { outlinesOf } from "./outlines.js";
import { dropVortex } from "./vortex.js";

/** Beyond this a page would only seem to hang. */
const MOST_TRUNCATION = 341;

/** A mountain may grow, but slowly. */
const FRAMES_PER_OUTLINE = 60;

function checkSize({ res, response }: Settings): void {
  if (response) badInput("response: a page has no linear model. Leave it out, or run the job with bob.");
  if (res > MOST_TRUNCATION) badInput(`res: a page goes up to T${MOST_TRUNCATION}. Lower it, or run T${res} with bob.`);
}

function sceneOf(simulation: Simulation): Scene {
  const { settings, fluid } = simulation;
  const { nlon, nlat } = fluid.core.sphere.grid;
  const { equations, res, plev, tstd } = settings;
  const { pressure } = equationsOf(settings).has;
  const levels = plev > 1 ? `, ${plev} ${pressure ? "levels" : "layers"}` : "";
  return {
    nlon,
    nlat,
    flow: { name: "wind", calm: 1 },
    spectrumOf: { description: "kinetic energy", units: "m2 s-2" },
    summary: `${equations}, T${res}${levels}, steps of ${short(DAY / tstd, 3)} s`,
    ...variablesOf(simulation),
    levels: levelLabels(componentContext(settings)),
    levelUnits: pressure ? "hPa" : undefined,
  };
}

function check(given: Entries, host: Host, start?: Start): ReturnType<typeof examine> {
  return examine({ host, given, entries: given, start }, checkSize);
}

async function open(given: Entries, host: Host, start?: Start): Promise<Playable> {
  const { settings, facts, idle, warnings } = await check(given, host, start);
  const run = await Simulation.alone(host, settings, start);
  warn(run, ...warningsOf({ idle: start ? [] : idle, warnings }));
  // A reader keeps its memory, so there is one for each variable.
  const readers: Record<string, FrameReader> = Object.create(null);
  let frames = 0;
  return {
    run: run.examineStart(),
    settings,
    scene: sceneOf(run),
    knobs: () => knobsOf(host, settings, facts, !!start),
    resolve: (others) => resolveSettings(others, facts),
    frame(variable, level) {
      readers[variable] ??= new FrameReader(run, variable);
      const outlines = frames++ % FRAMES_PER_OUTLINE === 0 ? outlinesOf(run) : undefined;
      return { ...readers[variable].read(level), outlines };
    },
    stir: (lon, lat, sense) => dropVortex(run, lon, lat, sense),
  };
}

export const PAGE_SUPPORT: PageSupport = { gallery: GALLERY, checkSize, check, open };
