import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { createModel } from "../../../src/index.js";
import { gridFile } from "../../io/grid-files.js";
import {
  bob,
  EARTH,
  expectFailure,
  expectSameHoweverRun,
  globalMean,
  inScratchFolder,
  largest,
  largestDifference,
  onGrid,
  ROOT,
  read,
  steppedModel,
  tryBob,
  write,
} from "../../support.js";

inScratchFolder();

test("the response to an equatorial source at rest is Gill's", async () => {
  // Gill (1980, Q. J. R. Meteorol. Soc. 106, 447), section 4, in his units. His solution is for long waves on a plane.
  const [depth, damping, half] = [60, 0.1, 4];
  const speed = Math.sqrt(EARTH.gravity * depth);
  const length = Math.sqrt((speed * EARTH.radius) / (4 * EARTH.rotation));
  const [toUnits, k, rate] = [EARTH.radius / length, Math.PI / (2 * half), (damping * speed) / length];
  const module = write(
    "gill.js",
    `export const forcing = { steady: true, drag: () => ${rate}, rate: () => ${rate}, target: () => 7, source({ lon, lat }) {
      const [x, y] = [(lon - Math.PI) * ${toUnits}, lat * ${toUnits}];
      return Math.abs(x) < ${half} ? -${(depth * speed) / length} * Math.cos(${k} * x) * Math.exp(-y * y / 4) : 0; } };`,
  );
  const model = await createModel({ icn: "rest", case: { depth }, res: 63, tstd: 24, nu: 0, response: true, module });
  model.step(24 * 30);
  /** A wave that the source sends along x, decaying at this rate. */
  const wave = (x, decay) =>
    x < -half
      ? 0
      : -(x < half
          ? decay * Math.cos(k * x) + k * (Math.sin(k * x) + Math.exp(-decay * (x + half)))
          : k * (1 + Math.exp(-2 * decay * half)) * Math.exp(decay * (half - x))) /
        (decay ** 2 + k * k);
  const solution = (part) =>
    onGrid(model, (lon, lat) => {
      const [x, y] = [(lon - Math.PI) * toUnits, lat * toUnits];
      const kelvin = wave(x, damping) + wave(x + 2 * Math.PI * toUnits, damping);
      return (part(kelvin, wave(-x, 3 * damping), y) * Math.exp((-y * y) / 4)) / 2;
    });
  const [height, wind] = [
    solution((q0, q2, y) => depth * (q0 + q2 * (1 + y * y))),
    solution((q0, q2, y) => speed * (q0 + q2 * (y * y - 3))),
  ];
  expect(largestDifference(model.field("h"), height) / largest(height)).toBeLessThan(0.05);
  expect(largestDifference(model.field("u"), wind) / largest(wind)).toBeLessThan(0.05);
});

const SOURCES = (size) =>
  write(
    `sources${size}.js`,
    `export const forcing = [
      { steady: true, source: ({ lon, lat, p }) => ${size} * 2e-10 * p * Math.cos(lat) * Math.sin(lon), drag: () => 0 },
      { zonal: true, forceU: ({ lat, time }) => ${size} * 3e-5 * Math.cos(lat) * Math.cos(time / 3e4), forceV: ({ lat }) => ${size} * 1e-5 * Math.sin(2 * lat) },
    ];`,
  );
const heatingFile = (size) =>
  gridFile(
    `heating${size}.nc`,
    { heating: [(lon, lat, p) => size * 2e-5 * p * Math.cos(lon) * Math.cos(lat) ** 3, "K/day"] },
    { levels: [2e4, 9e4] },
  );

test.each([
  ["a tilted flow in shallow water", "u v h pv", { icn: "w2", case: { alpha: 0.6 } }],
  [
    "a relaxed atmosphere on pressure levels",
    "u temp omega geopotential",
    {
      icn: "rest",
      equations: "primitive",
      plev: 4,
      forcing: { relaxation: { days: 1 }, drag: { days: 1, sigma: 0.5 } },
    },
  ],
  [
    "hybrid levels with the mass fixer",
    "u temp ps omega pv",
    { icn: "rest", equations: "hybrid", plev: 4, hybrid: { fixer: true }, forcing: { relaxation: { days: 1 } } },
  ],
])("about a steady state it is the limit of the full model's: %s", async (_, names, steady) => {
  const run = (size, more) =>
    steppedModel(20, {
      ...steady,
      res: 10,
      module: SOURCES(size),
      forcing: { ...steady.forcing, ...(steady.plev && { heating: { file: heatingFile(size) } }) },
      ...more,
    });
  const [linear, ahead, behind] = [await run(1, { response: true }), await run(1e-3), await run(-1e-3)];
  for (const name of names.split(" ")) {
    const less = behind.field(name);
    const centred = ahead.field(name).map((value, i) => (value - less[i]) / 2e-3);
    expect(largestDifference(linear.field(name), centred) / largest(centred), name).toBeLessThan(1e-6);
  }
});

test("an unsteady basic state is held, and the files hold the disturbance", async () => {
  const flags = `--icn jw --res 10 --plev 4 --noise.size 8 --response --precision 64 --ndays 1 --mean.maps u --output.variables u,v,temp,ps`;
  bob(flags, `--module ${SOURCES(1)} --out once`);
  bob(flags, `--module ${SOURCES(-2)} --out twice`);
  const [u, v, temp, ps] = await Promise.all(["u", "v", "temp", "ps"].map((name) => read("once/history.nc", name, 1)));
  expect([largest(await read("once/history.nc", "temp", 0)), largest(u) > 0.5]).toEqual([0, true]);
  expect(
    largestDifference(
      await read("twice/history.nc", "temp", 1),
      temp.map((each) => -2 * each),
    ),
  ).toBeLessThan(1e-12);
  bob(flags.replace("--ndays 1", "--ndays 0"), `--module ${SOURCES(1)} --out start`);
  expect(await read("once/restart.nc", "vor", 0)).toEqual(await read("start/restart.nc", "vor", 0));

  const model = await createModel({ icn: "jw", res: 10, plev: 4, noise: { size: 8 } });
  const [squares, basicPs] = [
    (field) =>
      globalMean(
        model,
        field.map((each) => each * each),
      ),
    model.field("ps"),
  ];
  const energy =
    (squares(u) +
      squares(v) +
      ((287 * 3.5) / 300) * squares(temp) +
      287 * 300 * squares(ps.map((each, i) => each / basicPs[i]))) /
    2;
  expect((await read("once/series.csv", "disturbance_energy")).at(-1) / energy).toBeCloseTo(1, 9);
  const spectra = [
    ...(await read("once/spectra.nc", "ke_rotational", 1)),
    ...(await read("once/spectra.nc", "ke_divergent", 1)),
  ];
  expect(spectra.reduce((a, b) => a + b) / 4 / ((squares(u) + squares(v)) / 2)).toBeCloseTo(1, 9);
  const nlon = model.longitudes.length;
  expect((await read("once/zonal.nc", "temp", 1))[3]).toBeCloseTo(
    temp.subarray(3 * nlon, 4 * nlon).reduce((a, b) => a + b) / nlon,
    12,
  );
  expect(largest(await read("once/mean_maps.nc", "u"))).toBeLessThan(2 * largest(u));
  bob("report once");
});

test("a time mean of another job is a basic state, and gaps stay gaps", async () => {
  const hills = "--equations hybrid --res 10 --plev 4";
  bob(
    "--icn hs",
    hills,
    "--orography.height 2500 --orography.width 30 --ndays 4 --mean.start 2d --mean.maps u,v,temp,ps --out climate",
  );
  bob(
    "--from climate/mean_maps.nc --response --ndays 1",
    hills,
    `--module ${SOURCES(1)} --output.pressures 900 --output.underground missing --out response`,
  );
  const temp = [...(await read("response/history.nc", "temp", 1))];
  const known = temp.filter((each) => Math.abs(each) < 1e30);
  expect([known.length < temp.length, largest(known) > 0.2, largest(known) < 5]).toEqual([true, true, true]);
});

test("it has the same bits however it is run", () => {
  const flags = `--icn hs --equations hybrid --res 10 --plev 3 --tstd 24 --noise.size 4 --orography.height 900 --response --module ${SOURCES(1)} --every 6h`;
  expectSameHoweverRun(flags, { firstLeg: 0.125, resumedRanks: 2 });
});

test.each([
  ["--icn rest --forcing.relaxation.mean 900", /no source to drive/],
  ["--icn aquaplanet", /--forcing\.convection=false/],
  ["--icn bti --particles.count 5", /no particles/],
  ["--icn bti --format bob", /cannot hold a response/],
  [`--icn hs --plev 3 --module ${ROOT}/inputs/held-suarez-physics.js`, /a module's physics/],
  [
    `--icn hs --plev 3 --module ${ROOT}/inputs/tropical-heating.js --output.zonal_variables epfy`,
    /no zonal variable "epfy"/,
  ],
])("%s is refused as a response", (flags, message) => {
  expectFailure(tryBob(flags, "--res 5 --response --ndays 1 --out none"), 2, message);
  expect(existsSync("none/settings.toml")).toBe(false);
});

test("a response that grows without bound says why", () => {
  const module = write(
    "push.js",
    "export const forcing = { steady: true, forceV: ({ lon, lat }) => 1e3 * Math.cos(5 * lon) * Math.cos(lat) ** 2 };",
  );
  expectFailure(
    tryBob(`--icn bti --res 21 --response --module ${module} --ndays 400 --every never`),
    3,
    /basic state is unstable/,
  );
});
