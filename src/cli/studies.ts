// The subcommands that take an experiment and do more with it than run it.

import type { Command } from "commander";
import type { Question } from "../engine/study.js";
import { addSettingFlags } from "./command.js";
import { addMpiFlags } from "./ranks.js";

const LISTED = ["icn", "res", "plev", "equations"];
const OTHER_SETTINGS = "\nAny other setting is --section.key=value; bob settings lists them.";

const collect = (text: string, earlier: string[] = []): string[] => [...earlier, text];

function examples(...lines: string[]): string {
  return `${OTHER_SETTINGS}\n\nExamples:\n${lines.map((line) => `  ${line}`).join("\n")}`;
}

export function addSweep(bob: Command): void {
  const command = bob
    .command("sweep")
    .description("run a job for each combination of settings, and gather the results")
    .summary("run a job for each combination of settings");
  const settings = addSettingFlags(command, [...LISTED, "ndays", "out"]);
  addMpiFlags(command)
    .argument("[file]", "an experiment file, which may say what to vary in a section [vary]")
    .option("--vary <key=a,b,c>", "the values of a setting; 1..20 is a range. Repeat it for more settings", collect)
    .option("--lines <path>", "a text file with the flags of one member on each line", collect)
    .option("--reference <member>", "the member from which distances are measured: its number, or a value, as res=85")
    .option("--distance <names>", "the variables of the history whose distances the table gets, with commas")
    .option("--member <n>", "run only this member, counted from 1, as a task of a job array")
    .option("--cores <n>", "the cores to use (default: all)")
    .option("--list", "check the members and list them, and run none")
    .option("--force", "replace the jobs that are there, and do not continue them")
    .addHelpText(
      "after",
      examples(
        "bob sweep --icn lauter --robert 0 --vary tstd=72,144,288 --out order",
        "bob sweep --icn bti --noise.size 0.1 --vary noise.seed=1..20 --out ensemble",
      ),
    )
    .action(async (file, options) => (await import("./commands/sweep.js")).sweep(file, settings(), options));
}

export function addModes(bob: Command): void {
  const command = bob.command("modes").description("find the normal modes about the zonal mean of a start");
  const settings = addSettingFlags(command, [...LISTED, "ini", "from", "module", "out"]);
  command
    .argument("[file]", "an experiment file")
    .option("--wavenumbers <list>", "the zonal wavenumbers, as 4..8 or 1,3,5 (default: 1..12)")
    .option("--all", "for layers, list every mode, the neutral waves too, and not only the fastest-growing")
    .option("--iterations <n>", "the most that a large problem gets (default: 240)")
    .option("--json", "print the list as JSON")
    .option("--force", "replace the modes in --out")
    .addHelpText(
      "after",
      examples(
        "bob modes --icn bti --wavenumbers 4..8 --out jet && bob plot jet",
        "bob --mode.from jet --mode.wavenumber 6 --mode.size 1",
        "bob modes --icn rest --wavenumbers 1 --all",
      ),
    )
    .action(async (file, options) => (await import("./atmosphere/modes.js")).modes(settings(file), options));
}

function addStudy(bob: Command, kind: Question["kind"], description: string, listed: readonly string[]): Command {
  const command = bob.command(kind).description(description);
  const settings = addSettingFlags(command, [...LISTED, "ndays", "ini", "from", "module", ...listed, "out"]);
  return addMpiFlags(command)
    .argument("[file]", "an experiment file")
    .option("--region <w,e,s,n>", "the edges of the region at the end, in degrees (default: the globe)")
    .option("--force", "replace the results in --out")
    .action(async (file, options) => (await import("./commands/study.js")).study(kind, settings(file), options));
}

export function addDerivatives(bob: Command): void {
  addStudy(bob, "sensitivity", "find what would have changed a job's last regional mean", ["every"])
    .option("--var <name>", "the variable: any that the history may hold; required")
    .option("--level <n>", "its pressure in hPa, or the number of a layer (default: the lowest level)")
    .addHelpText(
      "after",
      examples(
        "bob sensitivity --icn jw --ndays 8 --var ps --region 160,190,50,62 --out storm",
        "bob plot storm --var temp --day 5 --level 700",
      ),
    );
  addStudy(bob, "singular-vectors", "find the disturbances that grow most over a job", [])
    .option("--count <n>", "how many (default: 4)")
    .option("--iterations <n>", "the most that the search gets (default: 60)")
    .addHelpText(
      "after",
      examples(
        "bob singular-vectors --icn bti --ndays 2 --out fastest",
        "bob --mode.from fastest --mode.number 1 --mode.size 0.1",
      ),
    );
}

export function addLive(bob: Command): void {
  const command = bob.command("live").description("run the model in a browser, with a gallery and controls");
  const settings = addSettingFlags(command, [...LISTED, "module"], ["out"]);
  command
    .argument("[file]", "an experiment file, which the page opens with")
    .option("--out <path>", "write the page as one .html file that works offline, and do not serve it")
    .option("--port <n>", "the port on the loopback address (default: any free one)")
    .addHelpText("after", examples("bob live", "bob live inputs/polar-vortex.toml --out vortex.html"))
    .action(async (file, options) => (await import("./commands/live.js")).live(settings(file), options));
}
