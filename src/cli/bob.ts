// Each subcommand loads its code only when it is used, so that a run starts no slower for their being here.

import { type Command, Option } from "commander";
import { PART_NAMES } from "../engines.js";
import { addSettingFlags, createCommand, main } from "./command.js";
import { addMpiFlags, withRanks } from "./ranks.js";
import { addRun } from "./run.js";
import { addDerivatives, addLive, addModes, addSweep } from "./studies.js";

function addPictures(bob: Command): void {
  bob
    .command("plot")
    .description("draw a map, a section, a series or spectra")
    .argument("<jobs...>", "the directory of a job, a sweep or modes, or one of a job's NetCDF files; or several jobs")
    .option(
      "--out <path>",
      "the picture, a .png, a .svg or an animated .gif (default: in the job directory; of several, here)",
    )
    .option(
      "--kind <kind>",
      "map, mean-map, zonal, mean, section, annual-cycle, latitude-time, hovmoller, transport, parcels, profile, series, scatter or spectra; of a sweep also quantity, convergence, distance, ensemble-mean, ensemble-spread or spread-growth; of modes map, amplitude or growth",
    )
    .option("--var <name>", "the variable; for a series or for curves of zonal means, several with commas")
    .option("--day <n>", "the day, or a time such as 160h; several with commas (default: the last; for a GIF, all)")
    .option("--month <list>", "of the means that mean.by asks for, as 7, July, 1,7 or all")
    .option("--season <list>", "the same by DJF, MAM, JJA or SON")
    .option(
      "--level <n>",
      "the nearest to this in hPa, K or m, or the number of an uncoupled layer (default: that next to the surface)",
    )
    .option("--members <list>", "of a sweep, as 1..4,9 (default: all that are done); of modes, their numbers")
    .option(
      "--against <key>",
      "for scatter, a column of the series; the varied setting along the axis of convergence; for a quantity, any column of sweep.csv",
    )
    .option("--every <time>", "for scatter, the length of each mean, as 30d (default: a year)")
    .option("--reference <member>", "of a sweep, the member from which distances are measured: its number, or a value")
    .option("--wavenumbers <list>", "of modes, as 4..8 (default: all)")
    .option(`--${PART_NAMES[0]}`, `of a coupled job, the ${PART_NAMES[0]}; a variable that only it has needs no flag`)
    .option("--anomaly", "subtract the zonal mean")
    .option("--minus <job>", "subtract another job on the same grid")
    .option("--contours <name>", "a second variable, as labelled contours")
    .option("--contour-interval <n>", "their interval")
    .option("--arrows", "the wind on a map, or the Eliassen-Palm flux on a section")
    .option("--particles", "the places of the job's particles on a map")
    .option("--paths", "and their paths so far")
    .option("--coastlines", "draw the Earth's coasts on a map")
    .option("--projection <name>", "lonlat, orthographic or polar")
    .option("--centre <lon,lat>", "the middle of the globe; for polar, a negative latitude picks the south")
    .option("--region <w,e,s,n>", "the edges of a lonlat map, in degrees")
    .option("--min-lat <n>", "the latitude at the edge of a polar map; negative for the south")
    .option(
      "--lat <n>",
      "the latitude of a hovmoller diagram, or a band as 30,60 (default: 45), or of a section; on a plane, y as its axis has it",
    )
    .option("--lon <n>", "the longitude of a section (default: the middle); on a plane, x as its axis has it")
    .option("--axis <log|linear>", "a section's vertical axis (default: log if many levels are high)")
    .option("--top <n>", "the level at the top of a section; in an ocean, that at its bottom")
    .option("--slopes <list>", "reference lines on spectra, as -3,-5/3")
    .option("--interval <n>", "the interval of the colours")
    .option("--range <low,high>", "the ends of the colour scale")
    .option(
      "--scale <log|linear>",
      "the spacing of the colours (default: linear, but log for potential temperature on a log axis)",
    )
    .option("--colormap <name>", "viridis, magma, turbo, greys, RdBu, BrBG and others; _r after a name reverses it")
    .option("--title <text>", "the title")
    .option("--fps <n>", "frames of a GIF in a second (default: 5)")
    .option("--zoom <n>", "pixels for each point of the picture (default: 2; for a GIF, 1)")
    .addOption(new Option("--variable <name>").hideHelp())
    .addHelpText(
      "after",
      "\nExamples:\n  bob plot jobs/run.bti.T42L1 --day 6 --projection polar\n  bob plot jobs/run.hs.T42L20 --kind mean --var theta --out theta.svg\n  bob plot jobs/run.ps.T42L20 --var temp --day 6,8,10 --min-lat 20 --arrows\n  bob plot jobs/run.bti.T42L1 --out waves.gif\n  bob plot jobs/warm jobs/cold --kind mean --var u --level 250 --season JJA",
    )
    .action(async (jobs, options) =>
      (await import("./commands/plot.js")).plot(jobs, { ...options, var: options.var ?? options.variable }),
    );
  bob
    .command("report")
    .description("write a job or a sweep as one HTML page that works offline")
    .summary("write a job or a sweep as one HTML page")
    .argument("<job>", "its directory")
    .option("--out <path>", "the page (default: report.html in the job directory)")
    .action(async (job, options) => (await import("./commands/report.js")).report(job, options.out));
}

function addFileTools(bob: Command): void {
  bob
    .command("info")
    .description("describe a job, or any file that the model reads or writes")
    .summary("describe a job or a file")
    .argument("<files...>")
    .action(async (paths) => (await import("./commands/info.js")).info(paths));
  bob
    .command("compare")
    .description("compare two jobs, sweeps or NetCDF files; exit status 1 if they differ")
    .summary("compare two jobs, sweeps or NetCDF files")
    .argument("<A>", "the result")
    .argument("<B>", "the reference")
    .option("--rtol <n>", "allowed difference, as a fraction of each variable's largest magnitude in B", "0")
    .option("--atol <n>", "allowed difference, in each variable's units", "0")
    .option("--json", "print the result as JSON")
    .option("--junit <path>", "also write it as JUnit XML, for a CI server")
    .action(async (a, b, options) => (await import("./commands/compare.js")).compare(a, b, options));
  const convert = bob
    .command("convert")
    .description("turn the Fortran program's field or zonal-mean files into NetCDF")
    .summary("turn the Fortran program's files into NetCDF");
  const settings = addSettingFlags(convert, ["res", "plev", "levels", "equations", "every"], ["out"]);
  convert
    .argument("<files...>", "JOB.z.0001 and the like, or their directory")
    .option("--out <path>", "the NetCDF file (default: beside the input)")
    .option("--force", "replace an existing file")
    .action(async (paths, options) => (await import("./atmosphere/convert.js")).convert(paths, settings(), options));
}

function addSelfTests(bob: Command): void {
  bob
    .command("check")
    .description("verify this installation against outside results, in a few seconds")
    .summary("verify this installation against outside results")
    .action(async () => (await import("./atmosphere/check.js")).check());
  const bench = bob
    .command("bench")
    .description("time a step on this machine, with the share of each phase")
    .summary("time a step on this machine");
  const settings = addSettingFlags(bench, ["icn", "res", "plev", "equations", "fast", "arithmetic", "ranks"]);
  addMpiFlags(bench)
    .option("--seconds <n>", "time to spend on each case", "2")
    .option("--json", "print the result as JSON")
    .action((options) =>
      withRanks(options.mpi, async (launch, processes) =>
        (await import("./commands/bench.js")).bench(settings(), options, launch, processes),
      ),
    );
}

export const run = (): Promise<void> =>
  main("bob", () => {
    const bob = createCommand(
      "bob",
      "BOB: a model of idealised atmospheres and oceans, from one layer to a coupled climate.",
    );
    bob.enablePositionalOptions();
    addSweep(bob);
    addModes(bob);
    addDerivatives(bob);
    addLive(bob);
    addPictures(bob);
    addFileTools(bob);
    addSelfTests(bob);
    bob
      .command("cases")
      .description("list the built-in cases")
      .action(async () => (await import("./commands/cases.js")).listCases());
    bob
      .command("settings [words...]")
      .description("list every setting, or search them and the manual")
      .action(async (words: string[]) => (await import("./commands/settings.js")).listSettings(words));
    // Last, since a subcommand inherits what its parent allows when it is made.
    addRun(bob);
    return bob;
  });
