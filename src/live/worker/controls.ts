// The controls of a model's settings. They offer only values that its checks accept.

import { range } from "d3-array";
import { BobError } from "../../base/errors.js";
import { pow } from "../../base/math.js";
import type { Knob } from "../../engine/page.js";
import { flatten } from "../../settings/entries.js";
import type { Control, PackedExperiment } from "../protocol.js";
import { type Launched, lockOn } from "./launch.js";

/** A slider spans this factor to either side of the experiment's own value, in that many stops. */
const SLIDER = { reach: 8, stops: 20 };
/** A slider would only scramble it. */
const SEED = /seed$/;

async function passes(trial: () => unknown): Promise<boolean> {
  try {
    await trial();
    return true;
  } catch (error) {
    if (error instanceof BobError) return false;
    throw error;
  }
}

/** Those before the first that is refused. Nearly always all are accepted, so the last is tried first. */
async function acceptedPart(values: number[], accepts: (value: number) => Promise<boolean>): Promise<number[]> {
  let [least, most] = [0, values.length];
  for (let count = most; least < most; count = Math.ceil((least + most) / 2)) {
    if (await accepts(values[count - 1])) least = count;
    else most = count - 1;
  }
  return values.slice(0, least);
}

async function stopsOf(
  { key, reach = SLIDER.reach, least: floor = -Infinity }: Knob,
  usual: number,
  { model, schema, entriesWith }: Launched,
  { limits }: PackedExperiment,
): Promise<number[] | undefined> {
  const [{ isWhole }, [least, most] = [floor, Infinity]] = [schema.lookUp(key), limits?.[key]];
  const rounded = (value: number): number => (isWhole ? Math.round(value) : Number(value.toPrecision(3)));
  const accepts = (value: number): Promise<boolean> => passes(() => model.resolve(entriesWith(key, String(value))));
  const side = (sign: number): Promise<number[]> => {
    const values = range(1, SLIDER.stops + 1).map((n) => rounded(usual * pow(reach, (sign * n) / SLIDER.stops)));
    return acceptedPart(
      [...new Set(values)].filter((value) => value !== rounded(usual) && value >= least && value <= most),
      accepts,
    );
  };
  const stops = [...(await side(-1)), ...(await side(1)), usual].sort((a, b) => a - b);
  return stops.length > 1 ? stops : undefined;
}

async function choicesOf({ key, choices = [], needsTrial }: Knob, now: string, launched: Launched): Promise<string[]> {
  const { model, entriesWith, check } = launched;
  const judge = needsTrial ? check : model.resolve;
  const accepted: string[] = [];
  for (const choice of choices.map(String))
    if (choice === now || (await passes(() => judge(entriesWith(key, choice))))) accepted.push(choice);
  return accepted;
}

export async function controlsOf(launched: Launched, experiment: PackedExperiment): Promise<Control[]> {
  const { model, schema, changes } = launched;
  const [values, usuals] = [model.settings, model.resolve(launched.usual)].map((each) => new Map(flatten(each)));
  const meant = (key: string): string => schema.find(key)?.standsFor?.key ?? key;
  const controls: Control[] = [];
  for (const knob of await model.knobs()) {
    const { key, group = "", name, value = String(values.get(key) ?? "") } = knob;
    const info = schema.lookUp(key);
    if (lockOn(key, info, experiment)) continue;
    const usual = knob.choices || SEED.test(key) ? 0 : Number(usuals.get(key) ?? values.get(key));
    controls.push({
      key,
      group,
      name: name ?? key.replace(/.*\./, "").replaceAll("_", " "),
      description: info.description,
      // The description of a user's own key is that of them all.
      note: name || !schema.keys.has(key) ? undefined : info.description,
      isChanged: Object.keys(changes).map(meant).includes(meant(key)),
      value,
      choices: knob.choices && (await choicesOf(knob, value, launched)),
      stops: usual ? await stopsOf(knob, usual, launched, experiment) : undefined,
    });
  }
  return controls;
}
