// Loader hooks for a user's module: TypeScript without a build step, and "bob-model" from any folder.

import { readFile } from "node:fs/promises";
import type { LoadHook, ResolveHook } from "node:module";
import { fileURLToPath } from "node:url";
import { transform } from "sucrase";
import { packageUrl } from "../../base/package.js";

/** Marks a user's module and all that it imports by path, so that the rest of the process is left alone. */
const MARK = "bob-module";

export const resolve: ResolveHook = async (specifier, context, next) => {
  if (!context.parentURL?.endsWith(MARK)) return next(specifier, context);
  if (specifier === "bob-model") return { url: packageUrl("dist/index.js").href, shortCircuit: true };
  if (!specifier.startsWith(".")) return next(specifier, context);
  const attempt = async (candidate: string): Promise<Awaited<ReturnType<typeof next>>> => next(candidate, context);
  const found = await attempt(specifier).catch((error) =>
    attempt(`${specifier.replace(/\.js$/, "")}.ts`).catch(() => Promise.reject(error)),
  );
  return { ...found, url: `${found.url}?${MARK}` };
};

export const load: LoadHook = async (url, context, next) => {
  const path = url.endsWith(MARK) ? fileURLToPath(url) : "";
  if (!/\.m?[jt]s$/.test(path)) return next(url, context);
  const text = await readFile(path, "utf8");
  if (path.endsWith(".js") && !/\b(export|import)\s/.test(text)) return next(url, context);
  // The transform keeps every line in its place, and names the line of a syntax error, which Node's loader does not.
  const { code } = transform(text, {
    transforms: path.endsWith("ts") ? ["typescript"] : [],
    disableESTransforms: true,
    filePath: path,
  });
  return { format: "module", source: code, shortCircuit: true };
};
