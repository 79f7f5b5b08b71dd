// The help of bob itself: a screen and a half, with the commands first.

import type { Command } from "commander";
import { table } from "../base/format.js";

const FLAGS = [
  ["--icn <case>", "a built-in case"],
  ["--res <n>", "triangular truncation; --plev is the number of levels"],
  ["--ndays <n>", "the length; --every is the interval of the history"],
  ["--ini <path>", "a stored state to start from; --from takes gridded data"],
  ["--module <path>", "your own start, forcing or physics"],
  ["--fast", "the cheapest settings that keep the job's climate"],
  ["--out <path>", "the job's folder; --force replaces a job there"],
  ["--resume <path>", "continue the job in that folder, up to --ndays"],
  ["--section.key=x", "any setting. --help-all lists the usual flags"],
];

const EXAMPLE = "Example: bob --icn bti --res 85 && bob plot jobs/run.bti.T85L1";

export const EXIT_STATUSES = `Exit status: 0 done, 1 a comparison or check failed, 2 bad input, 3 a blow-up,
4 the machine failed it, 128 + n stopped by signal n with a restart.`;

export function briefHelp(bob: Command): string {
  const commands = bob.commands.map((command) => [command.name(), command.summary() || command.description()]);
  const lines = table([...commands, ...FLAGS].map(([name, meaning]) => [`  ${name}`, meaning])).split("\n");
  return [
    "Usage: bob [experiment file] [flags]    run a model of the air, the sea or both",
    "       bob <command> [--help]",
    "",
    "Commands:",
    ...lines.slice(0, commands.length),
    "",
    "Flags of a job, which override its file and its case:",
    ...lines.slice(commands.length),
    "",
    EXAMPLE,
    "",
    `${EXIT_STATUSES}\n`,
  ].join("\n");
}
