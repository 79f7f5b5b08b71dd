import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, expect, test } from "vitest";
import { Tape } from "../../src/derivatives/tape.js";
import { BACK_ENDS } from "../../src/kernels/back-ends.js";
import { loadBackEnd } from "../../src/kernels/load.js";
import { createMemory, NodeArena } from "../../src/kernels/node-arena.js";
import { compileKernels, machineOf } from "../../src/translator/compile.js";
import { derivativesOf } from "../../src/translator/derivatives/differentiate.js";
import { inScratchFolder, largest, largestDifference, ROOT, SEEDED, write } from "../support.js";
import { differentiableKernels } from "./random-kernels.js";

inScratchFolder();

const IMPORTS = `import { abs, type ActiveDoubles, bitSum, cells, type Doubles, doubleLanes, type DoubleLanes, floor, type Int, type Lanes, LANE, max, min, type PerLatitude, points, range, type Row, sqrt } from "./kernels/language.js";
import { atan, exp, log } from "./kernels/functions.kernel.js";\n`;
const LENGTH = 32;

function kernelFiles(text, folder = ".") {
  cpSync(`${ROOT}/src/kernels`, join(folder, "kernels"), { recursive: true });
  return [resolve(write(join(folder, "mine.kernel.ts"), `"use doubles"; ${IMPORTS}${text}`))];
}

const kernels = differentiableKernels(30, SEEDED);
let backEnds = [];

beforeAll(async () => {
  const folder = mkdtempSync(join(tmpdir(), "bob-test-"));
  const lacking = "export function fillRow(out: Row): void { for (const i of points(out)) out[i] = 0; }";
  await compileKernels(kernelFiles([lacking, ...kernels.map(({ text }) => text)].join("\n"), folder), folder);
  backEnds = Object.keys(BACK_ENDS)
    .map((name) => loadBackEnd(name, 64, undefined, pathToFileURL(`${folder}/`)))
    .filter((each) => typeof each !== "string");
  return () => rmSync(folder, { recursive: true });
});

/** Three rows and two columns of coefficients, which have room for their neighbours, and a table. */
function bench(backEnd) {
  const arena = new NodeArena(createMemory(), backEnd);
  const views = [LENGTH, LENGTH, LENGTH, 3 * LENGTH, 3 * LENGTH].map((length) => arena.newDoubles(length));
  const table = arena.storeDoubles(Array.from({ length: LENGTH }, (_, i) => 1.5 + Math.sin(i)));
  const tape = new Tape({ arena, rowStride: LENGTH });
  const shadows = views.map((view) => tape.shadows.of(view));
  const fill = (targets, values) => targets.forEach((view, j) => void view.set(values[j]));
  return (name, on, mode, values, seeds = values) => {
    fill(views, values);
    fill(shadows, seeds);
    const call = () => arena.kernels()[name](...views, table, 0.7, 3, on);
    if (mode) tape.differentiate(mode, call);
    else call();
    return (mode ? shadows : views).flatMap((view) => [...view]);
  };
}

const pattern = (seed) =>
  [1, 1, 1, 3, 3].map((parts, j) =>
    Array.from({ length: parts * LENGTH }, (_, i) => Math.sin(seed * (i + 1) ** 2 + j)),
  );
const dot = (a, b) => a.reduce((total, value, i) => total + value * b[i], 0);

test("random kernels have the tangents of their centred differences, and adjoints that are their transposes", () => {
  const [run, state, change, weights] = [bench(backEnds[0]), pattern(1.3), pattern(2.9), pattern(4.7)];
  const moved = (size) => state.map((view, j) => view.map((value, i) => value + size * change[j][i]));
  for (const { name, text } of kernels) {
    for (const on of [false, true]) {
      const tangent = run(name, on, "tangent", state, change);
      const [ahead, behind] = [1e-7, -1e-7].map((size) => run(name, on, undefined, moved(size)));
      const centred = ahead.map((value, i) => (value - behind[i]) / 2e-7);
      expect(largestDifference(tangent, centred) / largest(tangent), text).toBeLessThan(1e-6);
      const gradient = run(name, on, "adjoint", state, weights);
      expect(
        Math.abs(dot(gradient, change.flat()) - dot(tangent, weights.flat())) / largest(tangent),
        text,
      ).toBeLessThan(1e-13);
    }
  }
});

test("every back end has the same derivatives, to the bit", () => {
  const [state, seeds] = [pattern(1.3), pattern(2.9)];
  const [first, ...others] = backEnds
    .map(bench)
    .map((run) =>
      kernels.flatMap(({ name }) => ["tangent", "adjoint"].map((mode) => run(name, true, mode, state, seeds))),
    );
  for (const results of others) expect(results).toEqual(first);
  expect(first.flat().every(Number.isFinite)).toBe(true);
});

test("a tape stops at a kernel that changes the state and has no derivative", () => {
  expect(() => bench(backEnds[0])("fillRow", true, "tangent", pattern(1))).toThrow("fillRow has no derivative");
});

test.each([
  ["for (const i of points(x)) out[i] = bitSum(x[i], 1);", /bitSum has no derivative/],
  ["for (const i of cells(0, n)) out[i] = x[i];", /not a whole vector/],
  ["for (const i of points(x)) out[i] = x[0];", /not a whole vector/],
  ["zonal[LANE] = x[LANE];", /a view that is not active/],
  ["for (const i of doubleLanes(0, n)) c[i] = c[i] * c[i];", /not one for each point/],
  ["for (const k of range(0, n)) for (const i of points(x)) out[i] = out[i] * x[i];", /not one for each point/],
  ["const first = x[LANE]; for (const i of points(x)) out[i] = first;", /from outside its loop/],
  ["for (const i of points(x)) { out[i] = x[i + 1]; out[i] += x[i]; }", /store each result once/],
])("%s is refused with its line", (body, cause) => {
  const paths = kernelFiles(
    `export function mine(out: Row, x: Row, c: ActiveDoubles, zonal: PerLatitude, n: Int): void {\n"differentiable";\n${body}\n}`,
  );
  const differentiate = () => derivativesOf(paths, machineOf("avx2", 64), []);
  expect(differentiate).toThrow(cause);
  expect(differentiate).toThrow(/mine\.kernel\.ts, line 5: /);
});
