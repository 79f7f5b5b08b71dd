// The manual that comes with the package, as passages that can be searched.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { packageUrl } from "../../base/package.js";

/** A paragraph with the example under it, or a row of a table. */
export interface Passage {
  readonly page: string;
  readonly heading: string;
  readonly text: string;
  /** What it writes as a flag, as code, or as a key of an experiment file. Not all are settings. */
  readonly keys: readonly string[];
}

/** It is made from the settings, or is about the source. */
const LEFT_OUT = /^(settings|architecture|kernels)\.md$/;

function keysIn(text: string): string[] {
  let section = "";
  const inFiles = [...text.matchAll(/^(?:\[([\w.]+)\]|(\w+) = )/gm)].map(([, opened, key]) => {
    section = opened ? `${opened}.` : section;
    return opened ?? section + key;
  });
  return [...inFiles, ...(text.match(/(?<=--|`\[?)[a-z][\w.]*\w/g) ?? [])];
}

function passagesOf(page: string, markdown: string): Passage[] {
  let heading = "";
  const blocks = markdown.match(/(?:^(?!```).+\n)+(?:\n```[\s\S]*?^```)?|^```[\s\S]*?^```/gm) ?? [];
  return blocks.flatMap((block) => {
    heading = /^#+ (.*)/.exec(block)?.[1] ?? heading;
    const parts = /^[|-]/.test(block) ? block.split(/\n(?=[|-] )/) : [block];
    return parts.map((text) => ({ page: `docs/${page}`, heading, text, keys: keysIn(text) }));
  });
}

export function readManual(): Passage[] {
  const folder = packageUrl("docs/");
  const pages = existsSync(folder)
    ? readdirSync(folder).filter((name) => name.endsWith(".md") && !LEFT_OUT.test(name))
    : [];
  return pages.sort().flatMap((page) => passagesOf(page, readFileSync(new URL(page, folder), "utf8")));
}
