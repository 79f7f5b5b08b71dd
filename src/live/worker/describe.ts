// What the page needs to know of a model: its variables, its controls, and the keys of its settings.

import type { LiveDescription, PackedExperiment } from "../protocol.js";
import { controlsOf } from "./controls.js";
import { type Launched, lockOn } from "./launch.js";

export async function describe(launched: Launched, experiment: PackedExperiment): Promise<LiveDescription> {
  const { model, schema, changes, experimentFile } = launched;
  const keys = [...schema.keys].flatMap(([key, info]) =>
    info.kind !== "section" && !lockOn(key, info, experiment) ? [[key, info.description] as const] : [],
  );
  return {
    ...model.scene,
    stepsPerDay: model.settings.tstd,
    changes,
    takesLand: !!model.drawLand,
    controls: await controlsOf(launched, experiment),
    keys,
    experimentFile,
  };
}
