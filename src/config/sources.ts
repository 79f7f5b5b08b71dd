import { basename, dirname, resolve } from "node:path";
import { badInput } from "../base/errors.js";
import { looksLikeBobx, parseBobx } from "./bobx.js";
import { createEntries, defaultEntries, type Entries, flatten } from "./entries.js";
import { readText } from "./text.js";
import { parseToml } from "./toml.js";

/** An experiment file or a namelist; the text tells which. */
export function parseSettings(text: string, name: string, folder: string): Entries {
  const entries = (looksLikeBobx(text) && !name.endsWith(".toml") ? parseBobx : parseToml)(text, name, (path) =>
    resolve(folder, path),
  );
  if (entries.size === 0) badInput(`${name} has no settings. It needs at least a case, as in: icn = "bti"`);
  const hasName = ["title", "icn", "ini"].some((key) => entries.has(key)) || !name.endsWith(".toml");
  return hasName ? entries : new Map([...entries, ...defaultEntries({ title: basename(name, ".toml") }, name)]);
}

export function readSettings(path: string): Entries {
  return parseSettings(readText(path), path, dirname(path));
}

export function flagEntries(flags: Iterable<[string, unknown]>): Entries {
  return createEntries(flags, { where: (key) => `--${key}`, locate: resolve, prefix: "--" });
}

/** Settings that a program passes as an object. */
export function objectEntries(settings: object): Entries {
  return createEntries(flatten(settings), { where: (key) => key, locate: resolve });
}
