import { readFileSync } from "node:fs";

/** A file of the package. This module is two folders deep both as source and in the bundle. */
export function packageUrl(path: string): URL {
  return new URL(`../../${path}`, import.meta.url);
}

export const VERSION: string = JSON.parse(readFileSync(packageUrl("package.json"), "utf8")).version;
