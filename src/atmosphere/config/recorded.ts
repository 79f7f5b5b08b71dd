// The settings that a stored state or a stored job brings along, and what a user may change of them.

import { BobError } from "../../base/errors.js";
import { PLANETS } from "../../grid/planet.js";
import { fixForStart, isNewTracer, isSame, refuseContradictions } from "../../settings/contradictions.js";
import { type Entries, filterEntries, flatten, mergeEntries } from "../../settings/entries.js";
import type { Traits } from "../../settings/traits.js";
import { CASES } from "../cases/catalog.js";
import { type InitialFacts, resolveSettings, SCHEMA } from "./resolve.js";
import type { Settings } from "./settings.js";

const isInState = (key: string, ...roles: Traits["inState"][]): boolean => roles.includes(SCHEMA.lookUp(key).inState);

/** An order and a strength make sense only together. */
const DIFFUSION = /^(delorder|nu|diffusion\.days)$/;
/** The defaults of the other settings follow from these. */
const BASIS = /^(icn|equations|res|tstd|ini|from|planet\.(name|pressure)|forcing\.held_suarez\.enabled)$/;
/** Their defaults follow from the initial state, which a resumed job no longer has. */
const FROM_INITIAL_STATE = /^(tstd|reference_temperature)$/;
/** Cases with no identity of their own. */
const BLANK_CASES = ["rest", "data"];

/** The settings that are not at their defaults. A job's settings.toml lists them all, so being given says nothing. */
export function chosenValues(settings: Settings, facts: InitialFacts): Map<string, unknown> {
  const entries = SCHEMA.defaults(settings, "the job");
  // A start, even never, changes the default of mean.every.
  const basis = filterEntries(
    entries,
    (key, { value }) => BASIS.test(key) || (key === "mean.start" && value === "never"),
  );
  const usual = new Map(flatten(resolveSettings(basis, facts)));
  usual.set("planet.pressure", PLANETS[settings.planet.name].pressure);
  const isChosen = ([key, value]: [string, unknown]): boolean =>
    !isSame(value, usual.get(key) ?? SCHEMA.lookUp(key).fallback);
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
  const recorded = SCHEMA.defaults(settings, "the job");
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
export function inheritedEntries(recorded: Entries, path: string, given: Entries, named: boolean): Entries {
  const cases = [recorded, given].map((entries) => String((entries.get("icn") ?? recorded.get("icn"))?.value));
  const isTilted = recorded.get("case.alpha")?.value !== 0 && cases.some((name) => CASES[name]?.tiltsAxis);
  const mayChange = (key: string): boolean => {
    if (key === "icn") return named && cases.some((name) => BLANK_CASES.includes(name)) && !isTilted;
    if (key === "arithmetic") return named || recorded.get(key)?.value !== 32;
    if (isInState(key, "added")) return named || !recorded.has(key);
    return isInState(key, "origin") ? named : isNewTracer(recorded, key) || !isInState(key, "fixed");
  };
  refuseContradictions(given, recorded, mayChange, path, fixForStart(named));

  const shaping = filterEntries(
    recorded,
    (key) => isInState(key, "fixed", "origin") || (!named && isInState(key, "added")),
  );
  return cases[0] === cases[1] ? new Map([...shaping, ...chosenPhysics(recorded, shaping)]) : shaping;
}
