// npm run bench [-- FILTER...]: the model's whole step beside libsharp's transforms alone, in alternating slices,
// so that both see the same state of the machine. docs/performance.md has the method.

import { spawn, spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { aquaplanet } from "../src/atmosphere/cases/aquaplanet.js";
import { climate } from "../src/atmosphere/cases/climate.js";
import { once } from "../src/base/arrays.js";
import { short, table } from "../src/base/format.js";
import { objectEntries } from "../src/config/sources.js";
import { createGrid, longitudeCount } from "../src/grid/grid.js";
import { timeBatch } from "../src/job/benchmark.js";
import { SILENT_REPORTER } from "../src/job/job.js";
import { planModel } from "../src/job/plan.js";
import { currentBackEnd, loadBackEnd } from "../src/kernels/load.js";
import { planOnThisThread, runOnThisThread } from "../src/launch/this-thread.js";
import { onThreads } from "../src/launch/threads.js";
import { createModel, runJob } from "../src/library/model.js";
import { ReferenceTransform } from "../src/transforms/reference.js";
import { CLIMATOLOGY } from "../test/ocean/support.js";
import { FAST_JOBS, raceFast } from "./fast.js";
import { liveRates } from "./live.js";

const CORES = availableParallelism();
const ROUNDS = 30;
const SLICE_MS = 40;
const YARDSTICK_TARGETS = {
  64: {
    bti: { 42: 0.28, 85: 0.25, 170: 0.2, 341: 0.28, 682: 0.3 },
    hs: { 42: 0.2, 85: 0.26, 170: 0.36 },
    aquaplanet: { 42: 0.9 },
  },
  32: { bti: { 170: 0.14 }, hs: { 42: 0.135, 85: 0.17 }, aquaplanet: { 42: 0.5 } },
};
const HYBRID_TARGET = 1.35;
const AVX2_TARGET = 1.6;
const TWO_RANK_TARGET = 1.6;
const PHYSICS_TARGET = 4;
const MOIST_TARGET = 4;
const EARTH_TARGET = 1.3;
const COUPLED_TARGET = 1.2;
const BALANCE_TARGET = 25;
const DRAWING_TARGET = 2;
const SEASONS_TARGET = 1.3;

const filters = process.argv.slice(2);
const chosen = (...words) => filters.every((filter) => words.includes(filter));
const plan = async (settings) => (await planModel(objectEntries({ ranks: 1, ...settings }), { useIcs: false })).plan;

function buildDriver(folder) {
  const path = join(folder, "sharp-driver");
  const source = fileURLToPath(new URL("sharp-driver.c", import.meta.url));
  if (spawnSync("cc", ["-O2", "-o", path, source, "-lsharp", "-lm"], { stdio: "inherit" }).status === 0) return path;
  console.error("The yardstick needs a C compiler and libsharp (Debian: libsharp-dev). bob bench needs neither.");
  return process.exit(2);
}

/** On a shared machine one core can be slower than another for seconds on end. Without taskset this does nothing. */
function pin(pids, cores) {
  for (const pid of pids) spawnSync("taskset", ["-cp", String(cores), String(pid)]);
}

async function modelTimer(settings) {
  const simulation = await runOnThisThread(await planOnThisThread(objectEntries(settings)));
  return () => timeBatch(simulation, SLICE_MS);
}

async function timerOn(backEnd, settings) {
  const chosen = process.env.BOB_KERNELS ?? "";
  process.env.BOB_KERNELS = backEnd;
  const timer = await modelTimer(settings);
  process.env.BOB_KERNELS = chosen;
  return timer;
}

/** The best time of each contestant. Whatever else the machine does only ever adds time. */
async function race(first, second, rounds = ROUNDS, beforeRound = () => {}) {
  const times = [];
  for (let round = 0; round < rounds; round++) {
    beforeRound(round);
    times.push([await first(), await second()]);
  }
  return [0, 1].map((side) => Math.min(...times.map((pair) => pair[side])));
}

/** Convection and mixing cost little until the air is moist and windy. */
async function spunUp(icn) {
  if (icn === "bti" || icn === "hs") return { icn };
  const { directory } = await runJob({ icn, res: 21, ndays: 40, every: "never" }, { resume: join(folder, icn) });
  return { icn, ini: join(directory, "restart.nc") };
}

/** The yardstick has the transforms of a step of that case. */
async function raceYardstick(driver, icn, res, timer, rounds = ROUNDS) {
  const sizes = [res, longitudeCount(res), { bti: 1, hs: 20, aquaplanet: 25 }[icn]].map(String);
  const sharp = spawn(driver(), sizes, { env: { ...process.env, OMP_NUM_THREADS: "1" }, stdio: ["pipe", "pipe", 2] });
  const replies = createInterface({ input: sharp.stdout })[Symbol.asyncIterator]();
  const result = await race(
    timer,
    async () => {
      sharp.stdin.write(`${SLICE_MS}\n`);
      return Number((await replies.next()).value);
    },
    rounds,
    (round) => pin([process.pid, sharp.pid], round % CORES),
  );
  pin([process.pid], `0-${CORES - 1}`);
  sharp.stdin.end();
  return result;
}

async function raceRanks(settings) {
  const plans = [await plan(settings), await plan({ ...settings, ranks: 2 })];
  const [one, two] = plans.map(
    (each) => async () => (await onThreads("bench", { ...each, seconds: 1.5 }, SILENT_REPORTER)).fastest,
  );
  return race(one, two, 3);
}

/** The nine scalar transforms of a step, by direct sums and fft.js. */
function referenceTimer(res) {
  const grid = createGrid(res);
  const reference = new ReferenceTransform(grid);
  const field = Float64Array.from({ length: grid.nlon * grid.nlat }, Math.random);
  return () => {
    const start = performance.now();
    const spectra = Array.from({ length: 5 }, () => reference.toSpectral(field));
    for (const spectrum of spectra.slice(1)) reference.toGrid(spectrum);
    return performance.now() - start;
  };
}

async function timeJob(settings) {
  const start = performance.now();
  const { summary } = await runJob({ ranks: 1, out: join(folder, "job"), ...settings }, { force: true });
  const milliseconds = performance.now() - start;
  rmSync(join(folder, "job"), { recursive: true });
  return { milliseconds, steps: summary.steps };
}

/** Whole jobs of a second or two, with the case's output and with only a first and a last record. */
async function raceOutput(icn, res) {
  const ndays = icn === "bti" ? { 42: 100, 85: 16, 170: 2 }[res] : 10;
  const silent = {
    every: "never",
    output: { series_every: "never", zonal_every: "never", restart_every: "never" },
    mean: { every: "never" },
  };
  const timer = (settings) => async () => {
    const { milliseconds, steps } = await timeJob({ icn, res, ndays, ...settings });
    return milliseconds / steps;
  };
  return race(timer({ mean: { start: icn === "hs" ? "0d" : undefined } }), timer(silent), 5);
}

const sizeName = (res) => (typeof res === "number" ? `T${res}` : res);

/** `contests` are [icn, res or the size in words, target]. */
async function section(name, headings, contests, measure, higherIsBetter = false) {
  const rows = [];
  for (const [icn, res, target] of contests.filter(([icn, res]) => chosen(name, icn, sizeName(res)))) {
    const [first, second] = await measure(icn, res);
    const ratio = first / second;
    const met = higherIsBetter ? ratio >= target : ratio <= target;
    rows.push([
      `${icn} ${sizeName(res)}`,
      short(first, 3),
      short(second, 3),
      ratio.toFixed(2),
      ...(target ? [target.toFixed(2), met ? "met" : "MISSED"] : []),
    ]);
  }
  if (rows.length > 0) console.log(`\n${table([[name, ...headings, "ratio", "target"], ...rows])}`);
}

console.log(
  `${cpus()[0].model}, ${CORES} cores, Node ${process.versions.node}, ${currentBackEnd().name} kernels; milliseconds a step`,
);
const folder = mkdtempSync(join(tmpdir(), "bob-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true }));
await section(
  "fast",
  ["ms a day with --fast", "at commit 8c94bca"],
  Object.entries(FAST_JOBS).map(([icn, { days, target }]) => [icn, `${days} days`, target]),
  (icn) => raceFast(icn, folder),
);
const driver = once(() => buildDriver(folder));
for (const arithmetic of [64, 32]) {
  const targets = Object.entries(YARDSTICK_TARGETS[arithmetic]).flatMap(([icn, byRes]) =>
    Object.entries(byRes).map(([res, target]) => [icn, Number(res), target]),
  );
  await section("yardstick", [`BOB in ${arithmetic} bits`, "libsharp"], targets, async (icn, res) =>
    raceYardstick(driver, icn, res, await modelTimer({ ...(await spunUp(icn)), res, arithmetic })),
  );
}
for (const plev of [20, 40]) {
  await section(
    "hybrid",
    [`hybrid, ${plev} levels`, "primitive"],
    [42, 85].map((res) => ["hs", res, HYBRID_TARGET]),
    async (icn, res) =>
      race(await modelTimer({ icn, res, plev, equations: "hybrid" }), await modelTimer({ icn, res, plev })),
  );
}
for (const [method, target] of Object.entries({ tangent: 2.5, adjoint: 5 })) {
  const contests = ["primitive", "hybrid"].map((equations) => ["hs", `T42, ${equations}`, target]);
  await section("derivatives", [method, "plain"], contests, async (icn, size) => {
    const [model, steps] = [await createModel({ icn, equations: size.split(" ")[1] }), 360];
    const timer = (run) => () => {
      const start = performance.now();
      run();
      return (performance.now() - start) / steps;
    };
    return race(
      timer(() => model[method]({ u: model.field("u") }, steps)),
      timer(() => model.step(steps)),
      5,
    );
  });
}
const withModule = (name) => ({ module: fileURLToPath(new URL(name, import.meta.url)) });
await section("physics", ["as a module", "built in"], [["hs", 42, PHYSICS_TARGET]], async (icn, res) =>
  race(
    await modelTimer({ icn, res, forcing: { held_suarez: false }, ...withModule("../inputs/held-suarez-physics.js") }),
    await modelTimer({ icn, res }),
  ),
);
await section("seasons", ["seasonal module", "built in, steady"], [["hs", 42, SEASONS_TARGET]], async (icn, res) => {
  const onHills = { icn, res, equations: "hybrid", orography: { height: 2000 } };
  const forcing = { held_suarez: false, drag: { days: 1, sigma: 0.7 } };
  return race(await modelTimer({ ...onHills, forcing, ...withModule("seasons.js") }), await modelTimer(onHills));
});
await section("moist", ["aquaplanet", "dry hybrid"], [["aquaplanet", 42, MOIST_TARGET]], async (icn, res) => {
  return race(
    await modelTimer({ ...(await spunUp(icn)), res }),
    await modelTimer({ icn: "hs", res, equations: "hybrid", levels: aquaplanet.defaults.levels }),
  );
});
await section("earth", ["earth", "aquaplanet"], [["earth", 42, EARTH_TARGET]], async (icn, res) =>
  race(await modelTimer({ ...(await spunUp(icn)), res }), await modelTimer({ ...(await spunUp("aquaplanet")), res })),
);
const stackOf = (count) => ({ depths: Array(count).fill(5000), gravities: [9.8, ...Array(count - 1).fill(1)] });
for (const [name, plev, target, settings] of [
  ["qg", 1, 1, { equations: "qg" }],
  ["qg, 3 layers", 3, 1, { equations: "qg", layers: stackOf(3) }],
  ["2 coupled layers", 2, COUPLED_TARGET, { layers: stackOf(2) }],
  ["5 coupled layers", 5, COUPLED_TARGET, { layers: stackOf(5) }],
  ["balance", 1, BALANCE_TARGET, { equations: "balance" }],
]) {
  await section("layers", [name, "shallow water"], [["w5", 85, target]], async (icn, res) =>
    race(await modelTimer({ icn, res, ...settings }), await modelTimer({ icn, res, plev })),
  );
}
if (typeof loadBackEnd("avx2", 64) !== "string") {
  const contests = [
    ["bti", 42],
    ["bti", 170, AVX2_TARGET],
    ["hs", 42, AVX2_TARGET],
  ];
  const measure = async (icn, res) => race(await timerOn("wasm", { icn, res }), await timerOn("avx2", { icn, res }));
  await section("back-ends", ["wasm", "avx2"], contests, measure, true);
}
await section(
  "reference",
  ["BOB", "plain JavaScript"],
  [
    ["bti", 42],
    ["bti", 85],
  ],
  async (icn, res) => race(await modelTimer({ icn, res }), referenceTimer(res)),
);
await section(
  "output",
  ["default", "none"],
  [
    ["bti", 42],
    ["bti", 85],
    ["bti", 170],
    ["ps", 42],
    ["hs", 42],
  ],
  raceOutput,
);
const parallel = [
  ["bti", 170],
  ["bti", 341, TWO_RANK_TARGET],
  ["hs", 42],
  ["hs", 85, TWO_RANK_TARGET],
];
if (CORES > 1) await section("ranks", ["one", "two"], parallel, (icn, res) => raceRanks({ icn, res }), true);
const inYardsticks = (timer, rounds) => raceYardstick(driver, "hs", 42, timer, rounds);
const wholeJob = (settings) => inYardsticks(async () => (await timeJob(settings)).milliseconds, 3);
async function manySteps(settings, steps) {
  const timer = await modelTimer(settings);
  return inYardsticks(() => steps * timer());
}
const eddies = (cells, more) => ({
  icn: "turbulence",
  domain: { cells: [cells, cells] },
  nu: 3e9 * (128 / cells) ** 4,
  ...more,
});
const perCell = async (cells) => {
  const timer = await modelTimer(eddies(cells));
  return () => (1e6 * timer()) / cells ** 2;
};
const ONE_DEGREE = {
  icn: "baroclinic-gyre",
  step: "30m",
  domain: { shape: "globe", cells: [360, 160], land: "earth" },
};
const OCEAN = [
  ["gyre", "3 years", 2100, () => wholeJob({ icn: "gyre" })],
  ["baroclinic-gyre", "a year", 2500, () => wholeJob({ icn: "baroclinic-gyre" })],
  ...(existsSync(CLIMATOLOGY)
    ? [["world", "a year", 75, () => manySteps({ icn: "world", from: CLIMATOLOGY }, 180)]]
    : []),
  ["equal-areas", "1000 years", undefined, () => manySteps({ icn: "equal-areas" }, 36_000)],
  [
    "bump",
    "balance over shallow water",
    4,
    () => {
      const timer = (more) => async () => (await timeJob({ icn: "bump", case: { number: 2 }, ...more })).milliseconds;
      return race(timer({ equations: "balance" }), timer({}), 3);
    },
  ],
  ...[64, 32].map((arithmetic) => {
    const timer = (mixing) => modelTimer({ icn: "baroclinic-gyre", arithmetic, ocean: { mixing } });
    return [
      "tke",
      `over none, in ${arithmetic} bits`,
      1.35,
      async () => race(await timer("tke"), await timer("constant")),
    ];
  }),
  ["l1-jet", "90 days", 800, () => wholeJob({ icn: "l1-jet" })],
  ["front", "36 hours", 300, () => wholeJob({ icn: "front" })],
  ["turbulence", "256²", 0.25, async () => inYardsticks(await modelTimer(eddies(256)))],
  [
    "turbulence",
    "island over none",
    2,
    async () => race(await modelTimer(eddies(256, withModule("island.js"))), await modelTimer(eddies(256))),
  ],
  ["turbulence", "ns a cell, 1024² over 256²", 2, async () => race(await perCell(1024), await perCell(256), 10)],
  ...[
    ["plumes", "over ocean, 96² × 32", { domain: { shape: "box" } }],
    ["lock-exchange", "over ocean, 512 × 128", { step: "1ms" }],
  ].map(([icn, name, more]) => {
    const timer = (equations) => modelTimer({ icn, equations, step: "5s", ...more });
    return [icn, name, 2.5, async () => race(await timer("nonhydrostatic"), await timer("ocean"), 10)];
  }),
];
await section("ocean", ["BOB", "yardstick, or the other"], OCEAN, (...named) =>
  OCEAN.find((row) => row.join().startsWith(named.join()))[3](),
);
if (CORES > 1)
  await section(
    "ocean-ranks",
    ["one", "two"],
    [
      ["turbulence", "1024²", TWO_RANK_TARGET],
      ["levels", "a globe at 1°", TWO_RANK_TARGET],
    ],
    (name) => raceRanks(name === "levels" ? ONE_DEGREE : eddies(1024)),
    true,
  );
/** A timer's slice must hold whole cycles of what comes only every few steps. */
async function cycleTimer(settings, steps) {
  const run = await runOnThisThread(await planOnThisThread(objectEntries(settings)));
  return () => {
    const start = performance.now();
    for (let n = 0; n < steps; n++) run.step();
    return (performance.now() - start) / steps;
  };
}
await section("particles", ["with 10000", "without"], [["hs", 42, 1.3]], async (icn, res) =>
  race(await cycleTimer({ icn, res, particles: { count: 10_000 } }, 12), await cycleTimer({ icn, res }, 12)),
);
await section("coupled", ["coupled", "slab-planet"], [["32 bits", 21, 1.15]], async (_, res) => {
  const timer = (icn) => cycleTimer({ icn, res, arithmetic: 32, every: "1y", output: { zonal_every: "30d" } }, 36);
  return race(await timer("coupled"), await timer("slab-planet"));
});
const CLIMATE = { "in 64 bits": {}, "in 32 bits": { arithmetic: 32 }, "with --fast": { fast: true } };
await section(
  "climate",
  ["ms a day", "earth on its levels"],
  Object.keys(CLIMATE).map((way) => ["climate", way, 1.4]),
  async (_, way) => {
    const timer = async (icn) => {
      const settings = { icn, res: 21, levels: climate.defaults.levels, ...CLIMATE[way] };
      const [start, whole] = [await timeJob({ ...settings, ndays: 30 }), await timeJob({ ...settings, ndays: 150 })];
      return (whole.milliseconds - start.milliseconds) / 120;
    };
    return race(
      () => timer("climate"),
      () => timer("earth"),
      2,
    );
  },
);
await section("column", ["ms", "a second"], [["column", "1000 days"]], async (icn) =>
  race(
    async () => (await timeJob({ icn })).milliseconds,
    () => 1000,
    3,
  ),
);
for (const [icn, res, link] of [
  ["bti", 85, "example=bti"],
  ["hs", 21, "example=hs&res=21&plev=20"],
  ["lock-exchange", 512, "example=lock-exchange"],
]) {
  const headings = ["drawing", "not drawing"];
  await section("live", headings, [[icn, res, DRAWING_TARGET]], async () => {
    const { drawn, blind } = await liveRates(link);
    console.log(
      `\nIn Chromium, ${icn} at ${res}: ${short(drawn.steps, 3)} steps and ${short(drawn.frames, 2)} frames a second.`,
    );
    return [drawn, blind].map(({ steps }) => 1000 / steps);
  });
}
