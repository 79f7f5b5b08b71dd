import { basename, dirname, resolve } from "node:path";
import { badInput } from "../base/errors.js";
import type { StateHeader } from "../io/state.js";
import { type Entries, flatten } from "../settings/entries.js";
import { parseToml } from "../settings/toml.js";
import { looksLikeBobx, parseBobx } from "./bobx.js";
import { ALL_KEYS } from "./choose-engine.js";
import { readText } from "./text.js";

/** An experiment file or a namelist; the text tells which. */
export function parseSettings(text: string, name: string, folder: string): Entries {
  const locate = (path: string): string => resolve(folder, path);
  const isNamelist = looksLikeBobx(text) && !name.endsWith(".toml");
  const entries = isNamelist ? parseBobx(text, name, locate) : parseToml(ALL_KEYS, text, name, locate);
  if (entries.size === 0) badInput(`${name} has no settings. It needs at least a case, as in: icn = "bti"`);
  const hasName = ["title", "icn", "ini"].some((key) => entries.has(key)) || !name.endsWith(".toml");
  return hasName ? entries : new Map([...entries, ...ALL_KEYS.defaults({ title: basename(name, ".toml") }, name)]);
}

export function readSettings(path: string): Entries {
  return parseSettings(readText(path), path, dirname(path));
}

export function flagEntries(flags: Iterable<[string, unknown]>): Entries {
  return ALL_KEYS.entries(flags, { where: (key) => `--${key}`, locate: resolve, prefix: "--" });
}

/** Settings that a program passes as an object. */
export function objectEntries(settings: object): Entries {
  return ALL_KEYS.entries(flatten(settings), { where: (key) => key, locate: resolve });
}

/** The settings that made a stored state. */
export function recordedIn({ settings = "" }: StateHeader, path: string): Entries {
  return parseToml(ALL_KEYS, settings, path);
}
