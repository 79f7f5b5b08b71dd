// Flags that are on or off, as --force, --force=false, --force false or --no-force.

import { existsSync } from "node:fs";
import type { Command } from "commander";
import { parseBoolean } from "../settings/typed-text.js";

/** Commander's switches take no value, and an optional value would swallow a file name. So each is given its value here. */
export function withSwitchValues(command: Command, typed: readonly string[]): string[] {
  const options = new Map(command.options.map((option) => [option.long, option]));
  const switches = command.options.filter((option) => option.isBoolean() && option.long !== "--version");
  for (const option of switches) {
    option.optional = true;
    option.argParser((text) => parseBoolean(text, `--${option.name()}`));
  }
  const names = new Set(switches.map((option) => option.long));
  const words: string[] = [];
  for (let i = 0; i < typed.length; i++) {
    const [word, next = ""] = [typed[i], typed[i + 1]];
    const negated = word.replace(/^--no-/, "--");
    if (word === "--") return [...words, ...typed.slice(i)];
    if (options.get(word)?.required) {
      words.push(...typed.slice(i, ++i + 1));
    } else if (names.has(word)) {
      const hasValue = /^(true|false|yes|no|on|off)$/i.test(next) && !existsSync(next);
      words.push(`${word}=${hasValue ? typed[++i] : true}`);
    } else {
      words.push(names.has(negated) ? `${negated}=false` : word);
    }
  }
  return words;
}
