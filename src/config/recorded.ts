// The settings that a stored state or a stored job brings along, and what a user may change of them.

import { isDeepStrictEqual } from "node:util";
import { badInput } from "../base/errors.js";
import { CASES } from "../cases/catalog.js";
import { KEYS } from "./keys.js";
import { filterLayer, flatten, type Layer, showValue } from "./layer.js";
import { resolveSettings } from "./resolve.js";
import type { Settings } from "./settings.js";
import { formatToml, parseToml } from "./toml.js";

/** Without these a state's numbers mean something else. */
const STRUCTURE =
  /^(equations|plev|levels|hybrid\.(a|b|sample)|planet\.|orography|from|data\.|balance|tracers\.|case\.)/;
/** These may have shaped the state, but may also be changed on purpose for a new run from it. */
const ORIGIN = /^(icn|res|module|parameters\.)/;
const PHYSICS = /^(delorder|nu|diffusion\.|robert|williams|reference_\w+|hybrid\.fixer|forcing\.)/;
/** An order and a strength make sense only together. */
const DIFFUSION = /^(delorder|nu|diffusion\.days)$/;
/** Cases with no identity of their own. */
const BLANK_CASES = ["rest", "data"];

/** Every resolved setting in the schema's order, however it was given, so that equal jobs have equal text. */
export function settingsText(settings: Settings): string {
  const order = [...KEYS.keys()];
  const sorted = (table: object, prefix: string): object => {
    const place = (name: string): number => order.indexOf(prefix + name);
    const entries = Object.entries(table).sort(([a], [b]) => place(a) - place(b));
    return Object.fromEntries(
      entries.map(([name, value]) => [
        name,
        value?.constructor === Object ? sorted(value, `${prefix}${name}.`) : value,
      ]),
    );
  };
  return formatToml(sorted(settings, ""));
}

/** Refuses each of the user's keys that is not as recorded, unless `mayChange` allows it. */
export function refuseContradictions(
  given: Layer,
  recorded: Layer,
  mayChange: (key: string) => boolean,
  source: string,
  fix: string,
): void {
  for (const [key, { value, where }] of given) {
    const before = recorded.get(key)?.value;
    const isRecordedSection =
      typeof value === "object" && [...recorded.keys()].some((known) => known.startsWith(`${key}.`));
    if (mayChange(key) || isRecordedSection || showValue(before) === showValue(value)) continue;
    const was = before === undefined ? `no ${key}` : `${key} = ${showValue(before)}`;
    badInput(`${where}: ${showValue(value)} contradicts ${source}, which has ${was}. ${fix}`);
  }
}

/** The physics that a state's user chose. What was only a default may be another at a new truncation. */
function chosenPhysics(recorded: Layer, shaping: Layer): Layer {
  const usual = new Map(flatten(resolveSettings(filterLayer(recorded, (key) => shaping.has(key) || key === "ini"))));
  const chosen = filterLayer(
    recorded,
    (key, { value }) => PHYSICS.test(key) && !isDeepStrictEqual(usual.get(key), value),
  );
  const ownDiffusion = [...chosen.keys()].some((key) => DIFFUSION.test(key));
  return filterLayer(recorded, (key) => chosen.has(key) || (ownDiffusion && DIFFUSION.test(key)));
}

/**
 * The layer that a state file adds under the user's settings. A file found in ics/ must agree with all that
 * shaped it. One named by --ini may change its truncation and its module. Its physics is only a default.
 */
export function inheritedLayer(text: string, path: string, given: Layer, named: boolean): Layer {
  const recorded = parseToml(text, path, ".");
  const cases = [recorded, given].map((layer) => String((layer.get("icn") ?? recorded.get("icn"))?.value));
  const isNewTracer = (key: string): boolean =>
    key.startsWith("tracers.") && !recorded.has(`${key.split(".", 2).join(".")}.value`);
  const isTilted = recorded.get("case.alpha")?.value !== 0 && cases.some((name) => CASES[name]?.tiltsAxis);
  const mayChange = (key: string): boolean => {
    if (key === "icn") return named && cases.some((name) => BLANK_CASES.includes(name)) && !isTilted;
    return ORIGIN.test(key) ? named : isNewTracer(key) || !STRUCTURE.test(key);
  };
  const fix = named
    ? "Leave that setting out, or make a new state with genini."
    : "Run genini again with that setting, or delete the file.";
  refuseContradictions(given, recorded, mayChange, path, fix);

  const shaping = filterLayer(recorded, (key) => STRUCTURE.test(key) || ORIGIN.test(key));
  return cases[0] === cases[1] ? new Map([...shaping, ...chosenPhysics(recorded, shaping)]) : shaping;
}
