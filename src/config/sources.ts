import { dirname } from "node:path";
import { badInput } from "../base/errors.js";
import { looksLikeBobx, parseBobx } from "./bobx.js";
import { createLayer, flatten, type Layer } from "./layer.js";
import { readText } from "./text.js";
import { parseToml } from "./toml.js";

/** An experiment file or a namelist; the text tells which. */
export function parseSettings(text: string, name: string, folder: string): Layer {
  const layer = (looksLikeBobx(text) && !name.endsWith(".toml") ? parseBobx : parseToml)(text, name, folder);
  if (layer.size === 0) badInput(`${name} has no settings. It needs at least a case, as in: icn = "bti"`);
  return layer;
}

export function readSettings(path: string): Layer {
  return parseSettings(readText(path), path, dirname(path));
}

export function flagsLayer(flags: Iterable<[string, unknown]>): Layer {
  return createLayer(flags, { where: (key) => `--${key}`, folder: ".", prefix: "--" });
}

/** Settings that a program passes as an object. */
export function objectLayer(settings: object): Layer {
  return createLayer(flatten(settings), { where: (key) => key, folder: "." });
}
