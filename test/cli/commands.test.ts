import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { createModel, runJob } from "../../src/index.js";
import {
  bob,
  commandLine,
  execute,
  expectFailure,
  fingerprint,
  genini,
  inScratchFolder,
  oneIn,
  ROOT,
  read,
  succeeds,
  summaryOf,
  tryBob,
  write,
} from "../support.js";

inScratchFolder();

const SMALL = "--icn bti --res 10 --ndays 1";

test("the three scripts run in turn, and give the bits of bob alone", () => {
  const env = { ...process.env, res: "10", ndays: "1", label: "mine" };
  const [, , run] = ["rungrid", "runic", "runbob"].map((script) =>
    succeeds(execute([join(ROOT, "scripts", script)], { env })),
  );
  expect(run.stderr).toMatch(/Initial state: ics\/bti.T10L1.nc.*Grid: grids\/GRID.T10.*Files in jobs\/mine.bti.T10L1/s);
  expect(run.stdout).toBe("");
  expect(readdirSync("jobs/mine.bti.T10L1").sort()).toEqual([
    "bob.log",
    "history.nc",
    "restart.nc",
    "series.csv",
    "settings.toml",
    "spectra.nc",
    "summary.json",
  ]);
  write("elsewhere/keep", "");
  succeeds(execute(commandLine("bob", SMALL, "--label mine"), { cwd: "elsewhere" }));
  expect(fingerprint("elsewhere/jobs/mine.bti.T10L1")).toEqual(fingerprint("jobs/mine.bti.T10L1"));
});

test("a file in ics/ brings its settings, and one that contradicts it is refused", () => {
  genini("--icn w2 --res 10 --case.alpha=0.5 --robert 0.02");
  bob("--icn w2 --res 10 --ndays 1 --out job");
  expect(readFileSync("job/settings.toml", "utf8")).toMatch(/^robert = 0.02$.*^alpha = 0.5$/ms);
  expect(summaryOf("job").errors.h.max).toBeLessThan(1e-12);
  expectFailure(
    tryBob("--icn w2 --res 10 --case.alpha 0.1"),
    2,
    /--case.alpha: 0.1 contradicts ics\/w2.T10L1.nc, which has case.alpha = 0.5/,
  );
});

test("a damaged GRID file is refused", () => {
  write("grids/GRID.T10", "   1 0.1 0.2\n");
  expectFailure(tryBob(SMALL), 2, /GRID.T10 has 1 latitudes.*gengrid --res 10/);
});

test("settings.toml repeats the job; flags override a file; the first record is the start and the last the end", async () => {
  bob(
    [write("my file.toml", 'icn = "hs"\nres = 5\nplev = 3\nndays = 9\nevery = "1d"\n[tracers.dye]\nshape = "blob"')],
    "--ndays 1.5 --planet.rotation -1e-5 --out a",
  );
  bob("a/settings.toml --out b");
  expect(fingerprint("b")).toEqual(fingerprint("a"));
  expect([...(await read("a/history.nc", "time"))]).toEqual([0, 86400, 129600]);
});

test("stepping by hand gives the bits of the command", async () => {
  bob("--icn ps --res 10 --plev 4 --ndays 1 --precision 64 --out job");
  const model = await createModel({ icn: "ps", res: 10, plev: 4 });
  model.step(5);
  model.field("geopotential");
  model.step(86400 / model.timeStep - 5);
  expect(model.time).toBe(86400);
  expect(model.field("vor")).toEqual(await read("job/history.nc", "vor", 1));
});

test("an existing job is replaced only with --force, and bad input costs it nothing", () => {
  bob(SMALL, "--out job");
  write("job/notes.txt", "mine");
  const before = fingerprint("job");
  expectFailure(tryBob(SMALL, "--out job"), 2, /already holds a job.*--resume.*--force/);
  expectFailure(tryBob(SMALL, "--out job --force --output.variables=vorr"), 2, /no variable "vorr". Did you mean vor/);
  expectFailure(
    tryBob("--ini job/restart.nc --out job --force"),
    2,
    /starts from job\/restart.nc, and would replace it/,
  );
  expectFailure(execute(commandLine("genini", "--icn bti --out job/restart.nc")), 2, /is not an initial state/);
  expect(fingerprint("job")).toEqual(before);
  bob(SMALL, "--out job --force --robert 0.1");
  expect(fingerprint("job")["notes.txt"]).toBe(before["notes.txt"]);
  expect(fingerprint("job")["history.nc"]).not.toBe(before["history.nc"]);
});

test.each([
  ["--icn bti --ndyas 3", /unknown flag --ndyas. Did you mean --ndays/],
  ["--icn bti --alpha 3", /Did you mean --case.alpha/],
  ["--icn bti --res", /argument missing/],
  ["--res 21", /no case was given/],
  ["nothing.toml", /nothing.toml: no such file/],
  ["comapre a b", /Did you mean compare/],
  ["--icn ps --equations shallow-water", /gives temp/],
  ["--icn rest --orography.height=2e4", /depth is -[\d.]+, not positive, at longitude/],
  ["--resume nowhere", /no job to resume/],
  ["compare a", /missing required argument/],
])("bob %s is refused, and leaves nothing", (line, message) => {
  expectFailure(tryBob(line), 2, message);
  expect(readdirSync(".")).toEqual([]);
});

test.each([1, 3])(
  "a blow-up on %i ranks stops with status 3, advice that works, and a readable history",
  async (ranks) => {
    const result = tryBob(`--icn bti --res 21 --tstd 6 --ndays 30 --ranks ${ranks} --out job`);
    expectFailure(result, 3, /blew up at step \d+.*CFL number was 3\.\d+.*--tstd \d+/);
    expect((await read("job/history.nc", "vor")).every(Number.isFinite)).toBe(true);
    expect(summaryOf("job").status).toBe("blew up");
    bob("--icn bti --res 21 --ndays 30 --out again", /--tstd \d+/.exec(result.stderr)[0]);
  },
);

test("a state that goes non-finite without any wind is caught too", async () => {
  const model = await createModel({
    res: 5,
    module: write("huge.js", "export const forcing = { source: () => 1e306 };"),
  });
  expect(() => model.step(3)).toThrow(/blew up at step 1/);
});

test("the help fits a screen and a half, with every command before the flags, and each flag that it names exists", () => {
  const [brief, whole] = ["--help", "--help-all"].map((flag) => succeeds(execute(commandLine("bob", flag))).stdout);
  const lines = brief.trimEnd().split("\n");
  expect([lines.length <= 36, lines.filter(({ length }) => length > 80)]).toEqual([true, []]);
  const commands = whole
    .split("Commands:")[1]
    .split("\n\n")[0]
    .match(/(?<=^ {2})[a-z-]+/gm);
  expect(brief.split("Flags")[0].match(/(?<=^ {2})[a-z-]+/gm)).toEqual(commands);
  expect(brief.match(/--[a-z-]+(?![.a-z])/g).filter((flag) => !whole.includes(` ${flag} `))).toEqual([]);
});

test.each([
  ["case", /^case\./, /\.enabled|^ndays|^nu$/],
  ["nudging", /^forcing\.relaxation\./, /^ocean/],
  ["ICE Albedo", /^forcing\.sea_ice\.albedo$/, /land|slab/],
  ["tracers.dye.width", /^tracers\.NAME\.width$/, /^forcing/],
  ["drifters", /^particles\.count$/, /^tracers/],
  ["mountains", /^orography\./, /^planet/],
  ["co2", /^forcing\.radiation\.co2$/, /enabled/],
  ["dry forcings", /^forcing\.(held_suarez|drag|relaxation)/, /radiation/],
])("bob settings %s puts the best match first, and leaves out what is unrelated", (words, first, unrelated) => {
  const keys = bob("settings", words)
    .stdout.split("\n\n")[0]
    .match(/(?<=\n)\S+/g);
  expect(keys[0]).toMatch(first);
  expect(keys.filter((key) => unrelated.test(key))).toEqual([]);
});

test("bob settings points to the manual, also where no setting has the word", () => {
  expect(bob("settings adjoint").stdout).toMatch(/In the manual:\n {2}docs\/derivatives\.md: /);
  expectFailure(tryBob("settings albdo"), 2, /no setting matches "albdo".*albedo/);
});

test("help, cases, settings and bench answer", () => {
  for (const name of ["bob", "genini", "gengrid"])
    expect(succeeds(execute(commandLine(name, "--help"))).stdout).toMatch(/--res <n> +triangular truncation/);
  expect(bob("cases").stdout).toMatch(/^hs +primitive +1200 /m);
  expect(bob("settings").stdout).toMatch(/^forcing.drag.days +10 /m);
  const [{ shares }] = JSON.parse(bob("bench --res 10 --seconds 0.2 --json").stdout);
  expect(Object.keys(shares)).toEqual(["FFT", "products", "transposition", "Legendre", "update"]);
  expect(Object.values(shares).reduce((a, b) => a + b)).toBeCloseTo(1, 9);
});

test("bob info describes every file of a job", () => {
  succeeds(execute(commandLine("gengrid", "--res 5")));
  genini("--icn ps --res 5 --plev 2 --format bob");
  bob("--icn ps --res 5 --plev 2 --ndays 1 --format bob --out job");
  const files = readdirSync("job").map((name) => join("job", name));
  const { stdout } = bob("info job grids/GRID.T5 ics/ps.T5L2.nc ics/ps.T5L2.ini", files, [
    join(ROOT, "inputs/bobx.in"),
  ]);
  for (const file of files) expect(stdout).toContain(`${file}: `);
  const expected = [
    /job, done at day 1/,
    /grid of 16 longitudes/,
    /an initial state, format version 1/,
    /initial file of the Fortran BOB/,
    /theta +\(time, lev, lat, lon\) +float +K/,
    /bobx.in: settings/,
  ];
  for (const pattern of expected) expect(stdout).toMatch(pattern);
});

const EXAMPLES = readdirSync(join(ROOT, "inputs")).filter((name) => name.endsWith(".toml") && name !== "snowball.toml");

test.each(oneIn(3, EXAMPLES))("inputs/%s starts", async (name) => {
  const { summary } = await runJob({ ndays: 0.25, ranks: 1, out: "job" }, { file: join(ROOT, "inputs", name) });
  expect(summary).toMatchObject({ status: "done", day: 0.25 });
  expect(existsSync("job/history.nc")).toBe(true);
});

test("inputs/snowball.toml starts as a study, with no warning", () => {
  const { stderr } = bob(
    ["sweep", join(ROOT, "inputs/snowball.toml")],
    "--out jobs/snowball --ndays 0.25 --forcing.radiation.solar_constant 1300",
  );
  expect(stderr).not.toMatch(/warning/i);
  expect(readFileSync("jobs/snowball/sweep.csv", "utf8").match(/,done,/g)).toHaveLength(2);
});
