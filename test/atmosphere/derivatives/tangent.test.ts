import { expect, test, vi } from "vitest";
import { createModel } from "../../../src/index.js";
import { gridFile } from "../../io/grid-files.js";
import {
  execute,
  expectRefusal,
  inScratchFolder,
  largest,
  largestDifference,
  longTest,
  ROOT,
  steppedModel,
  succeeds,
  write,
} from "../../support.js";

inScratchFolder();

const SIZES = { u: 1, v: 1, h: 10, temp: 0.5, theta: 0.5, ps: 50, vor: 1e-6, div: 1e-7 };
const mapped = (names, value) => Object.fromEntries(names.map((name) => [name, value(name)]));
const dot = (a, b) =>
  Object.keys(a).reduce((total, name) => a[name].reduce((sum, x, i) => sum + x * b[name][i], total), 0);
/** Noise down to the grid's scale, with a mean. */
const rough = (like, size, seed) => like.map((_, i) => size * (0.3 + Math.sin(seed * (i + 1) ** 1.7)));

const LAWS = `export const forcing = [
  { rate: ({ lon, p }) => 1e-6 * (2 + Math.sin(lon)) * p / 1e5, target: ({ lat, p }) => 200 + 9e-4 * p * Math.cos(lat), source: ({ lon, p, time }) => 2e-10 * p * Math.cos(lon + time / 4e4) },
  { zonal: true, drag: ({ lat, p, time }) => 1e-10 * p * Math.cos(lat) * (1 + time / 1e7), forceU: ({ p }) => 1e-9 * p },
  { orography: ({ lon, lat, time }) => 300 * Math.cos(lat) * Math.sin(lon + time / 3e4) },
];`;
const fromFiles = () => {
  const levels = [10000, 45000, 92000];
  const temp = [(lon, lat, p) => 220 + 7e-4 * p * Math.cos(lat) + 3 * Math.sin(lon) * Math.cos(lat), "K"];
  const u = [(lon, lat, p) => (2e-4 * p + 5 * Math.cos(lon)) * Math.cos(lat), "m/s"];
  const heating = [(lon, lat, p) => 3e-5 * p * Math.cos(lat) * Math.sin(2 * lon), "K/day"];
  return {
    relaxation: { file: gridFile("target.nc", { temp, u }, { levels }), fields: ["u", "temp"], days: 1 },
    heating: { file: gridFile("heating.nc", { heating }, { levels }) },
  };
};
const STIRRED = { res: 10, noise: { size: 4 }, robert: 0.08, williams: 0.6, delorder: 4, diffusion: { days: 0.4 } };
const HILLS = { plev: 5, equations: "hybrid", orography: { height: 1500, width: 40 } };
const COLUMNS = "pv omega geopotential theta psi";

test.each([
  ["barotropic", "u v", "pv psi", () => ({ icn: "rh", forcing: { drag: { days: 2 } } })],
  [
    "a layer over a mountain",
    "u v h",
    "pv geopotential chi",
    () => ({ icn: "w5", forcing: { drag: {}, relaxation: { days: 2, mean: 5000 } } }),
  ],
  [
    "tilted layers with a reference depth",
    "vor div h",
    "u pv",
    () => ({ icn: "w2", plev: 2, case: { alpha: 0.7 }, reference_depth: 3000 }),
  ],
  ["a stack", "u v h", "pv", () => ({ icn: "w5", layers: { depths: [3000, 2000, 4000], gravities: [9, 2, 1] } })],
  [
    "pressure levels",
    "u v temp",
    COLUMNS,
    () => ({
      icn: "ps",
      levels: [0, 100, 350, 700, 1000],
      forcing: { held_suarez: { days: 2 }, sponge: { sigma: 0.3 } },
    }),
  ],
  ["pressure levels with files", "u v theta", "temp", () => ({ icn: "ps", plev: 4, forcing: fromFiles() })],
  ["sigma levels with the mass fixer", "u v temp ps", COLUMNS, () => ({ icn: "hs", ...HILLS })],
  [
    "hybrid levels",
    "u v temp ps",
    COLUMNS,
    () => ({ icn: "jw", hybrid: { a: [0, 9000, 20000, 11000, 0], b: [0, 0, 0.2, 0.6, 1] } }),
  ],
  ["hybrid levels with files", "u v temp ps", "vor", () => ({ icn: "jw", plev: 4, forcing: fromFiles() })],
  [
    "a module's laws and moving ground",
    "u v temp ps",
    "geopotential",
    () => ({ icn: "hs", ...HILLS, module: write("laws.js", LAWS) }),
  ],
])("%s: the tangent is the centred difference, and the adjoint its transpose", async (_, given, more, settings) => {
  const model = await steppedModel(9, { ...STIRRED, ...settings() });
  const [names, all] = [given.split(" "), `${given} ${more}`.split(" ")];
  const base = mapped(names, (name) => model.field(name));
  const change = mapped(names, (name) => rough(base[name], SIZES[name], 1 + names.indexOf(name)));
  const ends = {};
  for (const steps of [0, 1, 11]) {
    const tangent = model.tangent(change, steps, all);
    // Each variable has an equal say.
    const weights = mapped(all, (name) => {
      const most = largest(tangent[name]);
      return rough(tangent[name], 0.1, 7).map((noise, i) => (noise + tangent[name][i] / most) / most);
    });
    expect(Math.abs(dot(change, model.adjoint(weights, steps)) / dot(weights, tangent) - 1)).toBeLessThan(1e-12);
    ends[steps] = tangent;
  }
  const [ahead, behind] = await Promise.all(
    [2e-4, -2e-4].map(async (size) => {
      const moved = await steppedModel(9, { ...STIRRED, ...settings() });
      moved.set(mapped(names, (name) => base[name].map((value, i) => value + size * change[name][i])));
      return mapped([0, 1, 11], (steps) => {
        moved.step(steps > 1 ? steps - 1 : steps);
        return mapped(all, (name) => moved.field(name));
      });
    }),
  );
  for (const [steps, tangent] of Object.entries(ends)) {
    for (const name of all) {
      const centred = ahead[steps][name].map((value, i) => (value - behind[steps][name][i]) / 4e-4);
      expect(largestDifference(tangent[name], centred) / largest(centred), `${name} after ${steps}`).toBeLessThan(1e-7);
    }
  }
});

test.each([[{ icn: "w5" }], [{ icn: "hs", ...HILLS }]])(
  "derivatives leave the model as it was, and have the same bits on WebAssembly: %j",
  async (settings) => {
    const [used, idle] = [
      await steppedModel(5, { ...STIRRED, ...settings }),
      await steppedModel(5, { ...STIRRED, ...settings }),
    ];
    const u = rough(used.field("u"), 1, 1);
    const results = [used.tangent({ u }, 7), used.adjoint({ u }, 7)];
    for (const model of [used, idle]) model.step(4);
    expect([used.time, used.field("u"), used.warnings]).toEqual([idle.time, idle.field("u"), idle.warnings]);
    vi.stubEnv("BOB_KERNELS", "wasm");
    const other = await steppedModel(5, { ...STIRRED, ...settings });
    vi.unstubAllEnvs();
    expect([other.tangent({ u }, 7), other.adjoint({ u }, 7)]).toEqual(results);
  },
);

test("a result is a state that set would take, and has the other prognostic fields by name", async () => {
  const model = await createModel({ icn: "ps", res: 5, plev: 2 });
  const [u, vor, theta] = ["u", "vor", "theta"].map((name) => model.field(name));
  const byWind = model.tangent({ u }, 2);
  expect([Object.keys(byWind), Object.keys(model.adjoint({ vor, theta }, 2))]).toEqual([
    ["u", "v", "temp"],
    ["vor", "div", "theta"],
  ]);
  expect(largestDifference(byWind.vor, model.tangent(byWind, 0).vor)).toBeLessThan(1e-18);
});

test.each([
  [{ icn: "aquaplanet", plev: 4 }, /forcing\.convection.*--forcing\.convection=false.*--tracers\.humidity=false/],
  [{ icn: "w1" }, /Give --tracers\.q=false/],
  [{ icn: "hs", plev: 3, module: `${ROOT}/inputs/held-suarez-physics.js` }, /a module's physics/],
  [{ icn: "w5", equations: "qg" }, /the qg equations\. Use .*barotropic/],
  [{ icn: "w5", fast: true }, /Give --fast=false/],
  [{ icn: "w5", forcing: { random: { energy: 1e-6, from: 2, to: 4 } } }, /--forcing\.random=false/],
  [{ icn: "gyre" }, /only the dry atmosphere/],
])("%j is refused by name", async (settings, message) => {
  const model = await createModel({ ...(settings.icn !== "gyre" && { res: 5 }), ...settings });
  for (const method of ["tangent", "adjoint"]) await expectRefusal(() => model[method]({}, 1), message);
});

test("bad fields are refused, and the setting that a refusal names does turn a tracer off", async () => {
  const model = await createModel({ icn: "w1", res: 5, tracers: { q: false } });
  const u = model.field("u");
  await expectRefusal(() => model.tangent({ pv: u }, 1), /tangent: pv is no prognostic field/);
  await expectRefusal(() => model.tangent({ u, vor: u }, 1), /u and vor both/);
  await expectRefusal(() => model.adjoint({ hh: u }, 1), /no variable "hh"/);
  await expectRefusal(() => model.adjoint({ u: u.subarray(1) }, 1), /adjoint: u must be one flat array/);
  await expectRefusal(() => model.adjoint({ u }), /whole number of steps/);
  await expectRefusal(() => model.tangent(u, 1), /by name/);
  expect(largest(model.tangent({ u }, 1).u)).toBeGreaterThan(30);
});

longTest("the example of 4D-Var recovers the wind from heights", () => {
  const errors = succeeds(execute([process.execPath, `${ROOT}/inputs/four-d-var.js`])).stdout.match(/[\d.]+(?= m\/s)/g);
  expect(errors.at(-1) / errors[0]).toBeLessThan(0.1);
});
