// bob without a subcommand: run a job.

import { existsSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import type { Command } from "commander";
import { badInput, suggest } from "../base/errors.js";
import { parseSettings } from "../config/sources.js";
import { readStream } from "../config/text.js";
import { Console } from "../launch/progress.js";
import { superviseJob } from "../launch/supervise.js";
import type { Launcher } from "../launch/tasks.js";
import type { Entries } from "../settings/entries.js";
import { addSettingFlags, OTHER_WORDS } from "./command.js";
import { briefHelp, EXIT_STATUSES } from "./help.js";
import { addMpiFlags, withRanks } from "./ranks.js";
import { statusOf, stopOnSignals } from "./signals.js";

const LISTED =
  "icn res plev levels equations planet tstd ndays delorder nu robert every fast arithmetic precision ranks label out ini from module format";
/** With none of these, and no file, the settings come from standard input. */
const STARTERS = ["icn", "ini", "from", "module", "mode.from"];

/** Under MPI another rank may stop the job before this one has heard which signal came. */
const SIGNAL_DELAY_MS = 100;

const EXAMPLES = `
Any other setting is --section.key=value; bob settings lists them. Flags override
the experiment file, which overrides the case.

Examples:
  bob --icn bti --res 85 && bob plot jobs/run.bti.T85L1
  bob inputs/held-suarez.toml --ndays 300
  bob --resume jobs/run.hs.T42L20 --ndays 1200

${EXIT_STATUSES}`;

interface Options {
  readonly resume?: string;
  readonly force?: boolean;
  readonly mpi?: boolean;
}

async function standardInput(): Promise<Entries | undefined> {
  const text = process.stdin.isTTY ? "" : await readStream(process.stdin, "standard input");
  return text.trim() ? parseSettings(text, "standard input", ".") : undefined;
}

export function addRun(command: Command): void {
  const settings = addSettingFlags(command, LISTED.split(" "));
  const gather = async (file: string | undefined, resume: string | undefined): Promise<Entries> => {
    if (file !== undefined && file !== "-" && !/[./\\]/.test(file) && !existsSync(file)) {
      badInput(
        `${file} is neither a file nor a command. ${suggest(
          file,
          command.commands.map((each) => each.name()),
          OTHER_WORDS,
        )} For a case, use --icn.`,
      );
    }
    if (command.args.length > 1)
      badInput(`one experiment file is enough, and ${command.args[1]} would be a second. See bob --help.`);
    const piped =
      file === "-" || (file === undefined && resume === undefined && !STARTERS.some((key) => settings().has(key)));
    return settings(piped ? await standardInput() : file);
  };
  command
    .argument("[file]", "an experiment file, or a Fortran bobx.in; also read from standard input")
    .allowExcessArguments()
    .option("--resume <path>", "continue the job in that directory, up to --ndays")
    .option("--force", "replace an existing job")
    .option("--help-all", "list these flags")
    .configureHelp({ formatHelp: briefHelp })
    .on("option:help-all", () => command.configureHelp({}).addHelpText("after", EXAMPLES).help());
  addMpiFlags(command).action(async (file: string | undefined, { resume, force, mpi }: Options) => {
    const stop = new AbortController();
    const { signal } = stop;
    // Under MPI every process must catch the signals, though only the first reads the settings.
    if (mpi) stopOnSignals(stop);
    const lead = async (launch: Launcher, processes?: number): Promise<void> => {
      const given = await gather(file, resume);
      if (!mpi) stopOnSignals(stop);
      const { summary } = await superviseJob(
        { given, resume, force, processes },
        { launch, console: new Console(), signal },
      );
      if (summary.status !== "stopped") return;
      if (!signal.aborted) await sleep(SIGNAL_DELAY_MS);
      process.exitCode = signal.reason ?? statusOf("SIGTERM");
    };
    await withRanks(mpi, lead, signal);
  });
}
