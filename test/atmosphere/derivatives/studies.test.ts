import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { createModel } from "../../../src/index.js";
import {
  bob,
  bobOnWasm,
  expectFailure,
  fingerprint,
  globalMean,
  inScratchFolder,
  largest,
  largestDifference,
  longTest,
  onGrid,
  ROOT,
  read,
  summaryOf,
  tryBob,
  write,
} from "../../support.js";

inScratchFolder();

const total = (values) => values.reduce((sum, value) => sum + value, 0);
const DEGREE = Math.PI / 180;

test("a sensitivity predicts what a change of each cause does to the job, also halfway", async () => {
  const settings = {
    icn: "hs",
    equations: "hybrid",
    res: 10,
    plev: 4,
    tstd: 24,
    noise: { size: 5 },
    orography: { height: 800, width: 40 },
  };
  const flags =
    "--icn hs --equations hybrid --res 10 --plev 4 --tstd 24 --noise.size 5 --orography.height 800 --orography.width 40";
  bob(
    "sensitivity",
    flags,
    "--ndays 1 --every 12h --precision 64 --var temp --level 600 --region=-40,70,10,55 --out asked",
  );
  const [file, shape] = [
    "asked/sensitivity.nc",
    (lon, lat) => Math.cos(lat) ** 2 * Math.sin(2 * lon + 3 * Math.sin(lat)) + 0.4,
  ];
  const [areas, shares] = [await read(file, "cell_area"), await read(file, "region")];
  expect(total(areas.map((area, i) => area * shares[i])) / total(areas)).toBeCloseTo(
    ((110 / 360) * (Math.sin(55 * DEGREE) - Math.sin(10 * DEGREE))) / 2,
    12,
  );

  /** The mean at the end, after a change of one cause by `size` times the shape from that step on. */
  const outcome = async (cause, size, from) => {
    const law = `(${size}) * (${shape})(lon, lat)`;
    const moduleOf = {
      heating: `export const forcing = { source: ({ lon, lat, level, time }) => (time >= ${from * 3600} ? ${law} * (level + 1) : 0) };`,
      orography: `export const forcing = { orography: ({ lon, lat, time }) => (time > 0 ? ${law} : 0) };`,
    }[cause];
    const model = await createModel({
      ...settings,
      ...(moduleOf && { module: write(`${cause}${size}${from}.js`, moduleOf) }),
    });
    model.step(from);
    if (!moduleOf) {
      const change = onGrid(model, (lon, lat, k) => size * shape(lon, lat) * (k + 1), cause === "ps" ? 1 : 4);
      model.set({ [cause]: model.field(cause).map((value, i) => value + change[i]) });
    }
    model.step(24 - from);
    const [temp, pressure] = ["temp", "pressure"].map((name) => model.field(name));
    const atLevel = shares.map((share, i) => {
      const k =
        [1, 2].find((each) => pressure[i + (each + 1) * shares.length] > 6e4) -
        Number(pressure[i + shares.length] > 6e4);
      const [upper, lower] = [i + k * shares.length, i + (k + 1) * shares.length];
      return (
        share *
        (temp[upper] +
          ((temp[lower] - temp[upper]) * Math.log(6e4 / pressure[upper])) / Math.log(pressure[lower] / pressure[upper]))
      );
    });
    return { mean: globalMean(model, atLevel) / globalMean(model, shares), model };
  };
  expect(summaryOf("asked").value).toBeCloseTo((await outcome("u", 0, 0)).mean, 9);
  // Halfway, `set` starts the time scheme afresh, and the ground moves only after the first step.
  for (const [cause, size, from, tolerance] of [
    ["u", 1e-3, 0, 1e-6],
    ["v", 1e-3, 0, 1e-6],
    ["temp", 1e-3, 0, 1e-6],
    ["ps", 0.1, 0, 1e-6],
    ["heating", 1e-8, 0, 1e-6],
    ["heating", 1e-8, 12, 1e-6],
    ["temp", 1e-3, 12, 0.03],
    ["orography", 0.01, 0, 0.3],
  ]) {
    const [ahead, behind] = [await outcome(cause, size, from), await outcome(cause, -size, from)];
    const gradient = await read(file, cause, from / 12);
    const change = onGrid(ahead.model, (lon, lat, k) => shape(lon, lat) * (k + 1), gradient.length / areas.length);
    const predicted = total(gradient.map((each, i) => each * change[i] * areas[i % areas.length]));
    expect(
      Math.abs((ahead.mean - behind.mean) / (2 * size * predicted) - 1),
      `${cause} from step ${from}`,
    ).toBeLessThan(tolerance);
  }
  for (const name of ["u", "v", "temp", "ps", "heating", "orography"])
    expect(existsSync(`asked/${name}.png`)).toBe(true);
});

test.each([
  ["shallow water over a mountain", 800, "h: () => 4000", "--reference_depth 4000 --var vor"],
  ["flat shallow water", 0, "h: () => 4000", "--reference_depth 4000 --var h"],
  ["flat hybrid levels", 0, "ps: () => 1e5", "--equations hybrid --plev 3 --var geopotential --level 500"],
])("the sensitivity to the ground is that of a job with another mountain: %s", async (_, height, mass, flags) => {
  const moduleOf = (size) =>
    write(
      `hill${size}.js`,
      `export const initial = { ${mass}, u: ({ lat }) => 20 * Math.cos(lat), orography: ({ lon, lat }) => (${height} + ${size} * Math.sin(lon + 1)) * Math.cos(lat) ** 4 * Math.sin(lon) ** 2 };`,
    );
  const study = (size) => {
    bob(
      "sensitivity --res 10 --ndays 1 --precision 64 --region 300,20,-50,5",
      flags,
      `--module ${moduleOf(size)} --out hill${size}`,
    );
    return summaryOf(`hill${size}`).value;
  };
  study(0);
  const [gradient, areas] = [
    await read("hill0/sensitivity.nc", "orography", 0),
    await read("hill0/sensitivity.nc", "cell_area"),
  ];
  const change = onGrid(
    await createModel({ icn: "rest", res: 10 }),
    (lon, lat) => Math.sin(lon + 1) * Math.cos(lat) ** 4 * Math.sin(lon) ** 2,
  );
  expect((study(0.1) - study(-0.1)) / 0.2 / total(gradient.map((each, i) => each * change[i] * areas[i]))).toBeCloseTo(
    1,
    6,
  );
});

longTest("the maps do not depend on the grid", async () => {
  const strongest = [31, 63].map(async (res) => {
    bob(
      `sensitivity --icn w2 --res ${res} --tstd 144 --delorder 2 --nu 4e6 --ndays 1 --var h --region 20,80,20,60 --out T${res}`,
    );
    return largest(await read(`T${res}/sensitivity.nc`, "h", 0));
  });
  expect((await strongest[0]) / (await strongest[1])).toBeCloseTo(1, 1);
});

test("the jet's singular vectors grow as those of a dense propagator, and as much in the full model", async () => {
  const flags = "--icn bti --res 15 --tstd 48 --ndays 2 --delorder 2 --nu 1e5";
  const { stdout } = bob("singular-vectors", flags, "--count 4 --out fastest");
  // From an independent implementation in NumPy.
  expect(summaryOf("fastest").amplifications.map((each) => each.toFixed(4))).toEqual([
    "56.9058",
    "56.9045",
    "56.0556",
    "56.0497",
  ]);
  expect(stdout).toMatch(/^2 +56\.9045$/m);
  expect(["start", "end"].map((name) => existsSync(`fastest/${name}.png`))).toEqual([true, true]);
  bob("plot fastest --members 3 --day 0,2 --var h --contours h_basic --arrows --out third.svg");
  expect(readFileSync("third.svg", "utf8")).toContain("vector 3, energy × 56.06");

  const [calm, disturbed] = [
    await createModel({ ini: "fastest/basic.nc" }),
    await createModel({ mode: { from: "fastest", number: 3, size: 1e-5 } }),
  ];
  const difference = (name) => disturbed.field(name).map((value, i, _, other = calm.field(name)) => value - other[i]);
  const meanSquare = (name) =>
    globalMean(
      calm,
      difference(name).map((each) => each * each),
    );
  const energy = () =>
    globalMean(calm, calm.field("h")) * (meanSquare("u") + meanSquare("v")) + 9.80616 * meanSquare("h");
  const [before, u, v] = [energy(), difference("u"), difference("v")];
  expect(largest(u.map((each, i) => Math.hypot(each, v[i])))).toBeCloseTo(1e-5, 10);
  for (const model of [calm, disturbed]) model.step(96);
  expect(energy() / before).toBeCloseTo(56.0556, 3);
  expect(
    largestDifference(
      difference("u").map((each) => 1e5 * each),
      await read("fastest/vectors.nc", "u", 2, 1),
    ),
  ).toBeLessThan(1e-3);
});

test.each([
  ["barotropic", { icn: "rh" }, "--icn rh"],
  [
    "a stack",
    { icn: "w5", layers: { depths: [3000, 5000], gravities: [9, 2] } },
    "--icn w5 --layers.depths 3000,5000 --layers.gravities 9,2",
  ],
  ["pressure levels", { icn: "ps", levels: [0, 300, 800, 1000] }, "--icn ps --levels 0,300,800,1000"],
  ["hybrid levels", { icn: "jw", levels: [0, 300, 800, 1000] }, "--icn jw --levels 0,300,800,1000"],
])(
  "%s: a vector's energy grows into its region by the stated factor, on any ranks and back end",
  async (_, settings, flags) => {
    const command = `singular-vectors ${flags} --res 7 --tstd 12 --ndays 0.5 --count 1 --region 150,260,0,70 --precision 64`;
    bob(command, "--ranks 1 --out one");
    bobOnWasm(command, "--ranks 3 --out many");
    expect(fingerprint("many")).toEqual(fingerprint("one"));
    const [model, file] = [await createModel({ ...settings, res: 7 }), "one/vectors.nc"];
    const [shares, thicknesses] = [await read(file, "region"), [0.3, 0.5, 0.2]];
    const meanOf = (field, k) => globalMean(model, field.subarray(k * shares.length, (k + 1) * shares.length));
    const depths = () => [
      meanOf(model.field("h"), 0) - meanOf(model.field("h"), 1),
      meanOf(model.field("h"), 1) - meanOf(model.field("orography"), 0),
    ];
    const factors = {
      rh: () => ({ u: [1], v: [1] }),
      w5: () => ({ u: depths(), v: depths(), h: [9, 2] }),
      ps: () => ({ u: thicknesses, v: thicknesses, temp: thicknesses.map((share) => (share * 287 * 3.5) / 300) }),
      jw: () => ({ ...factors.ps(), ps: [287 * 300] }),
    };
    const energyAt = async (record) => {
      let energy = 0;
      for (const [name, byLevel] of Object.entries(factors[settings.icn]())) {
        const basic = await read(file, `${name}_basic`, record);
        const squares = (await read(file, name, 0, record)).map(
          (value, i) => (value / (name === "ps" ? basic[i] : 1)) ** 2 * (record ? shares[i % shares.length] : 1),
        );
        energy += total(byLevel.map((factor, k) => factor * meanOf(squares, k)));
      }
      return energy;
    };
    expect((await energyAt(1)) / (await energyAt(0)) / summaryOf("one").amplifications[0]).toBeCloseTo(1, 8);
  },
);

test("all of several equal vectors are found: at rest, diffusion spares the three solid rotations", () => {
  bob(
    "singular-vectors --icn rest --equations barotropic --res 7 --delorder 2 --nu 3e7 --robert 0 --ndays 1 --tstd 200 --count 4 --out still",
  );
  const { amplifications, converged } = summaryOf("still");
  expect(converged).toBe(true);
  for (const growth of amplifications.slice(0, 3)) expect(growth).toBeCloseTo(1, 2);
  expect(amplifications[3]).toBeCloseTo(Math.exp((-2 * 3e7 * 4 * 86400) / 6.37122e6 ** 2), 2);
});

test("a sensitivity has the same bits on any ranks and back end, and bob compare reads it", () => {
  const command =
    "sensitivity --icn hs --equations hybrid --res 10 --plev 3 --noise.size 3 --ndays 0.5 --every 6h --var geopotential --level 500 --region 0,90,0,60";
  bob(command, "--ranks 1 --out one");
  bobOnWasm(command, "--ranks 3 --out many");
  bob(command, "--ranks 2 --out two");
  expect([fingerprint("many"), fingerprint("two")]).toEqual([fingerprint("one"), fingerprint("one")]);
  expect(bob("compare one two").stdout).toMatch(/agree/);
  expect(bob("info one").stdout).toMatch(/done at day 0\.5[\s\S]*sensitivity\.nc/);
});

test("stored singular vectors of format 1 start a job at another truncation, an ensemble and a picture", async () => {
  const from = join(ROOT, "test/samples/vectors-1");
  expect(bob(["--mode.from", from], "--mode.number 2 --res 10 --ndays 0 --out job").stderr).toMatch(
    /Singular vector 2, whose energy grows/,
  );
  bob("sweep", ["--mode.from", from], "--vary mode.size=-1,1 --ndays 0 --precision 64 --out pair");
  const [less, more] = await Promise.all(
    ["mode.size--1", "mode.size-1"].map((name) => read(`pair/${name}/history.nc`, "v", 0)),
  );
  expect(
    largestDifference(
      more.map((value, i) => (value - less[i]) / 2),
      await read(`${from}/vectors.nc`, "v", 0, 0),
    ),
  ).toBeLessThan(1e-6);
  bob("plot", [from], "--out vectors.svg");
  expectFailure(tryBob(["--mode.from", from], "--mode.number 3"), 2, /no vector 3, only up to 2/);
  expectFailure(tryBob(["--mode.from", from], "--mode.wavenumber 3"), 2, /mode\.number alone/);
});

test.each([
  ["sensitivity --icn bti --ndays 1", /name the variable/],
  ["sensitivity --icn bti --ndays 1 --var vorticity", /no variable "vorticity".*vor/],
  ["sensitivity --icn bti --ndays 1 --var h --level 500", /no layer 500/],
  ["sensitivity --icn jw --ndays 1 --var ps --level 500", /ps has no levels/],
  ["sensitivity --icn jw --ndays 1 --var u --level 50000", /in hPa, not in Pa/],
  ["sensitivity --icn hs --var u", /1200 days.*--ndays/],
  ["sensitivity --icn bti --ndays 0 --var u", /no length/],
  ["sensitivity --icn bti --var u --region 0,90,50,20", /--region/],
  ["sensitivity --icn bti --var u --tracers.dye", /--tracers\.dye=false/],
  ["singular-vectors --icn bti --count 0", /--count/],
  ["singular-vectors --icn rh --count 99", /only 35 independent/],
  ["singular-vectors --icn bti --fast", /--fast/],
  ["singular-vectors --icn bti --response", /response/],
])("bob %s is refused, and writes nothing", (command, message) => {
  expectFailure(tryBob(command, "--res 5 --out none"), 2, message);
  expect(existsSync("none")).toBe(false);
});

test("a study keeps what a folder holds, and warns of what it leaves unused or unfinished", () => {
  const command = "singular-vectors --icn bti --res 10 --ndays 1";
  bob("--icn bti --res 5 --ndays 0 --out job");
  expectFailure(tryBob(command, "--out job --force"), 2, /results of another kind/);
  expectFailure(tryBob("sensitivity --icn gyre --ndays 1 --var u"), 2, /dry atmosphere/);
  bob(command, "--iterations 1 --mean.maps u --out first");
  expect(summaryOf("first").warnings.join()).toMatch(
    /--mean\.maps has no effect.*no convergence for the vectors 1, 2, 3, 4/,
  );
  expectFailure(tryBob(command, "--out first"), 2, /--force/);
  bob(command, "--out first --force");
  expect(summaryOf("first").warnings).toEqual([]);
});

test("the settings that a refusal gives make the Earth a dry model", () => {
  const command = "sensitivity --icn earth --res 5 --plev 4 --ndays 6h --var u --region 0,90,0,60 --out dry";
  bob(command, tryBob(command).stderr.match(/--\S+=false/g));
  expect(summaryOf("dry").status).toBe("done");
  expect(summaryOf("dry").warnings.join()).not.toMatch(/mean|output/);
});

test.each([
  ["--icn bti --var h", /does not depend on u, v or orography/],
  ["--icn bti --var h --region 0,360,88,90", /no more than half of any cell/],
  ["--icn jw --plev 3 --var temp --level 3 --region 0,90,0,60", /above the top level/],
])("bob sensitivity %s warns", (flags, warning) => {
  expect(bob("sensitivity --res 10 --ndays 6h --out asked", flags).stderr.match(/warning.*/gi)).toEqual([
    expect.stringMatching(warning),
  ]);
});

test("the restart of a response has the modes of its basic state, and is no start for a study", () => {
  const module = write(
    "push.js",
    "export const forcing = { steady: true, forceU: ({ lat }) => 1e-6 * Math.cos(lat) };",
  );
  bob(`--icn bti --case.perturbation 0 --res 21 --response --module ${module} --ndays 1 --out held`);
  expect(bob("modes --ini held/restart.nc --wavenumbers 5").stdout).toBe(
    bob("modes --icn bti --res 21 --wavenumbers 5").stdout,
  );
  expectFailure(tryBob("singular-vectors --ini held/restart.nc --ndays 1"), 2, /--response=false/);
});

test("a stored sensitivity is drawn, and agrees with a new one", () => {
  const stored = join(ROOT, "test/samples/sensitivity-1");
  bob("plot", [stored], "--var heating --day 0 --out stored.svg");
  bob("sensitivity --icn w5 --res 5 --ndays 1 --var h --region 0,120,0,60 --out new");
  expect(bob("compare new", [stored], "--rtol 1e-6").stdout).toMatch(/All \d+ variables agree/);
});
