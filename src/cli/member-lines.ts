// The file of --lines: the flags of a member on each line, as typed in a shell.

import { Command } from "commander";
import { BobError, badInput, explain } from "../base/errors.js";
import { readSettings } from "../config/sources.js";
import { readText } from "../config/text.js";
import { plainValue, refuseSize, type Variation } from "../sweep/variations.js";
import { addSettingFlags, obey } from "./command.js";

const PIECE = /'([^']*)'|"((?:\\.|[^"\\])*)"|\\(.)|(\s+)|(.)/gsu;

/** A shell would do something with these, and here nothing would be done. */
function refuseSpecial(mark: string): never {
  if (/["']/.test(mark)) return badInput(`the quote ${mark} is not closed.`);
  if (/[“”‘’]/.test(mark)) return badInput('use straight quotes, ".');
  return badInput(
    `${mark} has a meaning in a shell that it lacks here. Leave it out, or put the text in single quotes.`,
  );
}

export function wordsOf(line: string): string[] {
  const words: string[] = [];
  let isOpen = false;
  for (const [, single, double, escaped, blank, plain] of line.matchAll(PIECE)) {
    if (plain === "#" && !isOpen) break;
    const special = /["'“”‘’$`;&|<>\\]/.exec(plain ?? "") ?? /[$`]/.exec(double?.replace(/\\./gs, "") ?? "");
    if (special) refuseSpecial(special[0]);
    const text = single ?? double?.replace(/\\(["\\$`])/g, "$1") ?? escaped ?? plain;
    if (!blank) words.push(isOpen ? words.pop() + text : text);
    isOpen = !blank;
  }
  return words;
}

async function variationOf(words: readonly string[]): Promise<Variation> {
  const command = new Command("bob")
    .exitOverride()
    .configureOutput({ outputError() {} })
    .showSuggestionAfterError(false)
    .helpOption(false)
    .argument("[file]");
  const settings = addSettingFlags(command, [], [], words);
  await obey(command, words);
  const [entries, [file]] = [settings(), command.args];
  const values = [...entries].map(([key, { value }]) => [key, plainValue(key, value)]);
  if (!file && values.length === 0) badInput("it has no setting. A line looks like: --icn w2 --res 42");
  return {
    entries,
    values: { ...(file && { file }), ...Object.fromEntries(values) },
    experiment: file ? readSettings(file) : undefined,
  };
}

export async function readMemberLines(path: string): Promise<Variation[]> {
  const lines = readText(path).split("\n");
  const variations: Variation[] = [];
  for (let index = 0; index < lines.length; index++) {
    const where = `${path}, line ${index + 1}`;
    let line = lines[index];
    while (/^[^#]*\\\s*$/.test(line) && index + 1 < lines.length) line = line.replace(/\\\s*$/, "") + lines[++index];
    try {
      const words = wordsOf(line);
      if (words.length > 0) variations.push(await variationOf(words.slice(words[0] === "bob" ? 1 : 0)));
    } catch (error) {
      const { message, status } = explain(error);
      throw new BobError(`${where}: ${message}`, status);
    }
    refuseSize(variations.length);
  }
  return variations.length > 0 ? variations : badInput(`${path} has no member. A line looks like: --icn w2 --res 42`);
}
