// The settings that a stored state or a stored job brings along, and what a user may change of them.

import { BobError, badInput } from "../base/errors.js";
import { CASES } from "../cases/catalog.js";
import { PLANETS } from "../grid/planet.js";
import type { Traits } from "../settings/traits.js";
import { defaultEntries, type Entries, filterEntries, flatten, mergeEntries, showValue } from "./entries.js";
import { infoOf, KEYS } from "./keys.js";
import { type InitialFacts, resolveSettings } from "./resolve.js";
import type { Settings } from "./settings.js";
import { formatToml, parseToml } from "./toml.js";

const isInState = (key: string, ...roles: Traits["inState"][]): boolean => roles.includes(infoOf(key).inState);
const isSame = (a: unknown, b: unknown): boolean => showValue(a) === showValue(b);

/** An order and a strength make sense only together. */
const DIFFUSION = /^(delorder|nu|diffusion\.days)$/;
/** The defaults of the other settings follow from these. */
const BASIS = /^(icn|equations|res|tstd|ini|from|planet\.(name|pressure)|forcing\.held_suarez\.enabled)$/;
/** Their defaults follow from the initial state, which a resumed job no longer has. */
const FROM_INITIAL_STATE = /^(tstd|reference_temperature)$/;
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
  given: Entries,
  recorded: Entries,
  mayChange: (key: string) => boolean,
  source: string,
  fix: string,
): void {
  for (const [key, { value, where, isDefault }] of given) {
    const before = recorded.get(key)?.value;
    const isRecordedSection =
      typeof value === "object" && [...recorded.keys()].some((known) => known.startsWith(`${key}.`));
    if (isDefault || mayChange(key) || isRecordedSection || isSame(before, value)) continue;
    const was = before === undefined ? `no ${key}` : `${key} = ${showValue(before)}`;
    badInput(`${where}: ${showValue(value)} contradicts ${source}, which has ${was}. ${fix}`);
  }
}

/** The settings that are not at their defaults. A job's settings.toml lists them all, so being given says nothing. */
export function chosenValues(settings: Settings, facts: InitialFacts): Map<string, unknown> {
  const entries = defaultEntries(settings, "the job");
  // A start, even never, changes the default of mean.every.
  const basis = filterEntries(
    entries,
    (key, { value }) => BASIS.test(key) || (key === "mean.start" && value === "never"),
  );
  const usual = new Map(flatten(resolveSettings(basis, facts)));
  usual.set("planet.pressure", PLANETS[settings.planet.name].pressure);
  const isChosen = ([key, value]: [string, unknown]): boolean => !isSame(value, usual.get(key) ?? infoOf(key).fallback);
  // Sorted, since the order of tracers and parameters is that in which they were given.
  return new Map([...flatten(settings)].filter(isChosen).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** The keys that `given` lacks, and that a new job from it would not have as `settings` has them. */
export async function contradictedByOmission(
  given: Entries,
  settings: Settings,
  facts: InitialFacts,
  complete: (entries: Entries) => Promise<Entries>,
): Promise<string[]> {
  const recorded = defaultEntries(settings, "the job");
  const entries = mergeEntries(
    filterEntries(recorded, (key) => FROM_INITIAL_STATE.test(key)),
    given,
  );
  let anew: Map<string, unknown>;
  try {
    anew = new Map(flatten(resolveSettings(await complete(entries), facts)));
  } catch (error) {
    if (!(error instanceof BobError)) throw error;
    // What is left describes no job on its own.
    return [...chosenValues(settings, facts).keys()].filter((key) => !given.has(key));
  }
  return [...flatten(settings)]
    .filter(([key, value]) => !given.has(key) && !isSame(anew.get(key), value))
    .map(([key]) => key);
}

/** Keys that the entries lack, with a section that they lack altogether named once. */
export function omittedNames(keys: readonly string[], entries: Entries): string[] {
  const names = keys.map((key) => {
    const section = key.slice(0, key.lastIndexOf(".") + 1);
    const remains = [...entries.keys()].some((other) => `${other}.`.startsWith(section));
    return remains ? key : `[${section.slice(0, -1)}]`;
  });
  return [...new Set(names)];
}

/** The physics that a state's user chose. What was only a default may be another at a new truncation. */
function chosenPhysics(recorded: Entries, shaping: Entries): Entries {
  const usual = new Map(flatten(resolveSettings(filterEntries(recorded, (key) => shaping.has(key) || key === "ini"))));
  const chosen = filterEntries(
    recorded,
    (key, { value }) => isInState(key, "physics") && !isSame(usual.get(key), value),
  );
  const ownDiffusion = [...chosen.keys()].some((key) => DIFFUSION.test(key));
  return filterEntries(recorded, (key) => chosen.has(key) || (ownDiffusion && DIFFUSION.test(key)));
}

/**
 * The entries that a state file adds under the user's settings. A file found in ics/ must agree with all that
 * shaped it. One named by --ini may change its truncation and its module. Its physics is only a default.
 */
export function inheritedEntries(text: string, path: string, given: Entries, named: boolean): Entries {
  const recorded = parseToml(text, path);
  const cases = [recorded, given].map((entries) => String((entries.get("icn") ?? recorded.get("icn"))?.value));
  const isNewTracer = (key: string): boolean =>
    key.startsWith("tracers.") && !recorded.has(`${key.split(".", 2).join(".")}.value`);
  const isTilted = recorded.get("case.alpha")?.value !== 0 && cases.some((name) => CASES[name]?.tiltsAxis);
  const mayChange = (key: string): boolean => {
    if (key === "icn") return named && cases.some((name) => BLANK_CASES.includes(name)) && !isTilted;
    if (isInState(key, "added")) return named || !recorded.has(key);
    return isInState(key, "origin") ? named : isNewTracer(key) || !isInState(key, "fixed");
  };
  const fix = named
    ? "Leave that setting out, or make a new state with genini."
    : "Run genini again with that setting, or delete the file.";
  refuseContradictions(given, recorded, mayChange, path, fix);

  const shaping = filterEntries(
    recorded,
    (key) => isInState(key, "fixed", "origin") || (!named && isInState(key, "added")),
  );
  return cases[0] === cases[1] ? new Map([...shaping, ...chosenPhysics(recorded, shaping)]) : shaping;
}
