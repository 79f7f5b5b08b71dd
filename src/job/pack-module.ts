// A user's module and the files that it imports, as a page carries them.

import { dirname, relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { transform } from "sucrase";
import { badInput } from "../base/errors.js";
import { readSource, withoutComments } from "../config/text.js";
import { shown } from "../io/files.js";
import type { PackedFile } from "../live/protocol.js";
import { findImport } from "./module-hooks.js";

function commonJs(source: string, path: string): string {
  if (/\.json$/i.test(path)) return `module.exports = ${source}`;
  const { code } = transform(source, {
    transforms: /ts$/i.test(path) ? ["typescript", "imports"] : ["imports"],
    disableESTransforms: true,
  });
  try {
    new Function(code);
  } catch (error) {
    badInput(
      `your module ${shown(path)} cannot go into a page, which has no import.meta and no await at the top: ${error}`,
    );
  }
  return code;
}

/** By their paths from the module's folder. */
export function packModule(module: string): Record<string, PackedFile> {
  const files: Record<string, PackedFile> = {};
  const nameOf = (path: string): string => relative(dirname(module), path);
  const paths = new Set([module]);
  for (const path of paths) {
    const source = readSource(path);
    const code = commonJs(source, path);
    const imports = [...withoutComments(code).matchAll(/\brequire\((["'])(.*?)\1\)/g)].map(([, , specifier]) => {
      const found = specifier.startsWith(".") ? findImport(specifier, pathToFileURL(path).href) : undefined;
      if (!found)
        badInput(
          `your module ${shown(path)} imports ${specifier}, which a page lacks. It may import only files of your own, by their paths.`,
        );
      paths.add(fileURLToPath(found));
      return [specifier, nameOf(fileURLToPath(found))];
    });
    files[nameOf(path)] = { source, code, imports: Object.fromEntries(imports) };
  }
  return files;
}
