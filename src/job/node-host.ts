import { existsSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { badInput } from "../base/errors.js";
import { readSource } from "../config/text.js";
import { isNetcdf, openDataset } from "../io/netcdf/reader.js";
import { openStateFile } from "../io/state-file.js";
import { NodeArena } from "../kernels/node-arena.js";
import type { Host } from "../model/host.js";
import { openFortranState } from "./fortran-state.js";

/** The text of a module and of the files that it imports by path, without comments. */
function codeOf(path: string, seen = new Set<string>()): string {
  if (seen.has(path) || !statSync(path, { throwIfNoEntry: false })?.isFile()) return "";
  seen.add(path);
  const code = readSource(path).replace(/(?<=^|\s)(\/\/.*|\/\*[\s\S]*?\*\/)/g, "");
  const imported = [...code.matchAll(/["'](\.\.?\/[^"'\n]*?)(\.[cm]?[jt]s)?["']/gi)].flatMap(
    ([, stem, ending = ".ts"]) => [ending, ".ts"].map((each) => codeOf(resolve(dirname(path), stem + each), seen)),
  );
  return [code, ...imported].join("\n");
}

export const NODE_HOST: Host = {
  newArena: () => new NodeArena(),
  exists: existsSync,
  openDataset,
  openState: (path, settings) => (isNetcdf(path) ? openStateFile(path) : openFortranState(path, settings)),
  openModule(path) {
    const { mtimeMs } = statSync(path);
    if (!/\.[cm]?js$|\.m?ts$/i.test(path)) badInput(`your module ${path}: its name must end in .js or .ts.`);
    return {
      exports: import("./module-hooks.js").then(({ importModule }) => importModule(path, mtimeMs)),
      code: () => codeOf(path),
    };
  },
};

/** The host of a plan's ranks. */
export function hostOf({ readings }: Pick<Host, "readings">): Host {
  return { ...NODE_HOST, readings: readings instanceof Map ? readings : undefined };
}
