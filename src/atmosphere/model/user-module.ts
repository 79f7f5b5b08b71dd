// From the exports of a user's module to an experiment.

import { distance } from "fastest-levenshtein";
import type { ModuleFile } from "../../engine/host.js";
import { longitudeCount } from "../../grid/grid.js";
import type { Experiment, Field, InitialState } from "../fluid/experiment.js";
import { FORCING_KEYS, UserModule } from "./module-faults.js";
import { checkedPhysics } from "./module-physics.js";

const EXPORTS = ["initial", "forcing", "physics", "exact"];
const INITIAL_KEYS = ["u", "v", "vor", "div", "pv", "h", "temp", "ps", "orography", "land", "tracers"];

export interface ModuleExperiment extends Experiment {
  /** Those that are named like a part of an experiment, and that nothing uses. */
  readonly strayExports: readonly string[];
  /** All that its code names. */
  words(): ReadonlySet<string>;
}

export async function loadUserModule(path: string, file: ModuleFile): Promise<ModuleExperiment> {
  const user = new UserModule(path);
  const loaded = await file.exports.catch((error) => user.blame(error));
  const exported: typeof loaded = { ...loaded.default, ...loaded };
  const { initial, forcing, physics, exact } = exported;
  if (!initial && !forcing && !physics && !exact)
    user.refuse(`it exports none of ${EXPORTS.join(", ")}. It has: ${Object.keys(loaded).join(", ") || "nothing"}.`);
  for (const name of Object.keys(loaded)) {
    const meant = EXPORTS.find((known) => !(known in loaded) && distance(name.toLowerCase(), known) <= 1);
    if (meant) user.refuse(`it exports ${name}, which the model would not use. Did you mean ${meant}?`);
  }
  if (physics instanceof Function && (physics.length > 1 || /^class\b/.test(String(physics))))
    user.refuse(
      "physics must be an object, as { tendencies(column, rate) { ... } }, or a function of the context that gives one.",
    );
  const looksMeant = (name: string): boolean =>
    [...INITIAL_KEYS, ...FORCING_KEYS, "tendencies"].includes(name) ||
    EXPORTS.some(
      (known) =>
        !exported[known] &&
        name !== known &&
        (name.toLowerCase().startsWith(known) || distance(name.toLowerCase(), known) <= 1),
    );
  const words = (): string[] => file.code().split(/\W+/);
  // One that is named again is a helper of the module's own.
  const isNamedOnce = (name: string): boolean => words().filter((word) => word === name).length === 1;
  return {
    strayExports: Object.keys(exported).filter((name) => looksMeant(name) && isNamedOnce(name)),
    words: () => new Set(words()),
    initial:
      initial && ((context) => user.fields<InitialState>("initial", user.evaluate(initial, context), INITIAL_KEYS)),
    forcing:
      forcing &&
      ((context) =>
        [user.evaluate(forcing, context)].flat().map((each) => user.forcing(each, longitudeCount(context.truncation)))),
    physics:
      physics && ((context) => [user.evaluate(physics, context)].flat().map((each) => checkedPhysics(user, each))),
    exact: exact && ((context) => user.fields<Record<string, Field>>("exact", user.evaluate(exact, context))),
  };
}
