// What the three commands share: flags from the schema, and the way they end.

import { Command, CommanderError, Option } from "commander";
import { badInput, ExitStatus, explain, suggest } from "../base/errors.js";
import { VERSION } from "../base/package.js";
import { KEYS, type KeyInfo, lookUp } from "../config/keys.js";
import { type Layer, mergeLayers, showValue } from "../config/layer.js";
import { flagsLayer, readSettings } from "../config/sources.js";
import { endWithParent, needsRelaunch, relaunch } from "./relaunch.js";
import { closeLostTerminalsAtExit, replaceNodeDefaults } from "./signals.js";

export function createCommand(name: string, description: string): Command {
  return new Command(name)
    .description(description)
    .version(VERSION)
    .exitOverride()
    .configureOutput({ outputError: () => {} })
    .showSuggestionAfterError(false);
}

/** A section's name alone turns it on. A plain boolean takes no value, which could swallow the experiment file. */
function placeholder(key: string, { kind }: KeyInfo): string {
  if (kind === "boolean") return key.includes(".") ? " [value]" : "";
  return kind === "section" ? "" : ` <${kind === "number" ? "n" : kind}>`;
}

function helpOf(key: string, { description, fallback, choices }: KeyInfo): string {
  const notes = [key !== "icn" && choices?.join(", "), fallback && `default ${showValue(fallback)}`].filter(Boolean);
  return notes.length > 0 ? `${description} (${notes.join("; ")})` : description;
}

/** Gives a command the settings as flags; `listed` are the ones in its help. Returns the reader of what was given. */
export function addSettingFlags(
  command: Command,
  listed: readonly string[],
  except: readonly string[] = [],
): (file?: Layer | string) => Layer {
  const flags = new Map<string, unknown>();
  // A name of the user's own, as in --tracers.dye.value, is known only from the command line.
  const typed = process.argv.flatMap((word) => /^--(\w+\.[^=]*)/.exec(word)?.[1] ?? []);
  const plain = [...KEYS].filter(([key, { kind }]) => !key.includes(".") && kind !== "section").map(([key]) => key);
  for (const key of new Set([...listed, ...plain, "planet", ...typed])) {
    if (except.includes(key)) continue;
    const info = lookUp(key === "planet" ? "planet.name" : key, `--${key}`, "--");
    const option = new Option(`--${key}${placeholder(key, info)}`, helpOf(key, info));
    const bare = info.kind === "section" ? {} : true;
    command.addOption(option.hideHelp(!listed.includes(key)));
    command.on(`option:${key}`, (text?: string) => flags.set(key, text ?? bare));
  }
  return (file) => mergeLayers(typeof file === "string" ? readSettings(file) : (file ?? new Map()), flagsLayer(flags));
}

function refuseUsage(error: CommanderError, root: Command): never {
  const command = root.commands.find((each) => each.name() === process.argv[2]) ?? root;
  const usage = `See ${[root, command]
    .map((each) => each.name())
    .filter((name, i, all) => all.indexOf(name) === i)
    .join(" ")} --help.`;
  const flag = error.code === "commander.unknownOption" ? /'([^'=]*)/.exec(error.message)?.[1] : undefined;
  if (flag === undefined) return badInput(`${error.message.replace(/^error: |\.$/g, "")}. ${usage}`);
  const known = [...command.options.map((option) => option.long ?? ""), "--help"];
  const dotted = known.includes("--icn") ? [...KEYS.keys()].filter((key) => key.endsWith(`.${flag.slice(2)}`)) : [];
  return badInput(
    `unknown flag ${flag}. ${suggest(flag, dotted.length > 0 ? dotted.map((key) => `--${key}`) : known)} ${usage}`,
  );
}

/** Runs a command. Whatever goes wrong becomes one message and an exit status. */
export async function main(name: string, build: () => Command): Promise<void> {
  // A reader that leaves early, as head does, is no fault of the job's.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});
  closeLostTerminalsAtExit();
  try {
    if (needsRelaunch()) process.exit(await relaunch());
    endWithParent();
    replaceNodeDefaults();
    const command = build();
    await command.parseAsync().catch((error) => {
      if (!(error instanceof CommanderError)) throw error;
      if (error.exitCode !== ExitStatus.done) refuseUsage(error, command);
    });
  } catch (error) {
    const { message, status } = explain(error);
    process.stderr.write(`${name}: ${message}\n`);
    process.exitCode = status;
  }
}
