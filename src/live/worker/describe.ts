// What the page needs to know of a model: its variables, and its controls, which come from the settings' schema.

import { flatten } from "../../settings/entries.js";
import type { LiveDescription, PackedExperiment } from "../protocol.js";
import { type Launched, lockOn } from "./launch.js";

/** Whole numbers that a slider would only scramble. */
const COUNTS = /(seed|\.from|\.to|tstd)$/;

export async function describe(launched: Launched, experiment: PackedExperiment): Promise<LiveDescription> {
  const { model, schema, experimentFile } = launched;
  const [values, usual] = [model.settings, model.resolve(launched.usual)].map((each) => new Map(flatten(each)));
  const isFree = (key: string): boolean => !lockOn(key, schema.lookUp(key), experiment);
  const controls = (await model.knobs())
    .filter(({ key }) => isFree(key))
    .map(({ key, group = "", name, choices }) => ({
      key,
      group,
      name: name ?? key.replace(/.*\./, "").replaceAll("_", " "),
      description: schema.lookUp(key).description,
      value: String(values.get(key) ?? ""),
      choices: choices?.map(String),
      usual: COUNTS.test(key) ? undefined : Number(usual.get(key) ?? values.get(key)) || undefined,
    }));
  const keys = [...schema.keys].flatMap(([key, { kind, description }]) =>
    kind !== "section" && isFree(key) ? [[key, description] as const] : [],
  );
  return {
    ...model.scene,
    stepsPerDay: model.settings.tstd,
    takesLand: !!model.drawLand,
    controls,
    keys,
    experimentFile,
  };
}
