import { cpSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { afterEach, expect, test, vi } from "vitest";
import { BACK_ENDS } from "../src/kernels/back-ends.js";
import { loadBackEnd } from "../src/kernels/load.js";
import { createMemory, NodeArena } from "../src/kernels/node-arena.js";
import { ASSEMBLYSCRIPT } from "../src/translator/assemblyscript.js";
import { compileKernels } from "../src/translator/compile.js";
import { translate } from "../src/translator/translate.js";
import { execute, inScratchFolder, ROOT, write } from "./support.js";

inScratchFolder();
afterEach(() => vi.unstubAllEnvs());

const IMPORTS = `import { abs, type Int, type Lanes, max, points, type Row, range } from "./kernels/language.js";
import { exp, log } from "./kernels/functions.kernel.js";\n`;

function kernelFile(text) {
  cpSync(`${ROOT}/src/kernels`, "kernels", { recursive: true });
  return resolve(write("mine.kernel.ts", IMPORTS + text));
}

const SAMPLE = `
export function formula(out: Row, x: Row, { scale, count }: { scale: number; count: Int }): void {
  for (const i of points(out)) {
    let total: Lanes = 0.1;
    for (const k of range(0, count)) total = total * x[i] - scale / (k + 1);
    out[i] = x[i] < 2 ? max(-total, abs(x[i] - 1)) : total + count / 2;
  }
}
export function functions(logs: Row, exps: Row, x: Row): void {
  for (const i of points(x)) {
    logs[i] = log(x[i] * x[i] * 1e3);
    exps[i] = exp(100 * (x[i] - 2));
  }
}`;

function formula(x, scale, count) {
  let total = 0.1;
  for (let k = 0; k < count; k++) total = total * x - scale / (k + 1);
  return x < 2 ? Math.max(-total, Math.abs(x - 1)) : total + count / 2;
}

const built = () =>
  Object.keys(BACK_ENDS)
    .map((name) => loadBackEnd(name, undefined, pathToFileURL("out/")))
    .filter((each) => typeof each !== "string");

test("a kernel gives the bits of its formula in JavaScript, on every back end", async () => {
  await compileKernels([kernelFile(SAMPLE)], "out");
  for (const backEnd of built()) {
    const arena = new NodeArena(createMemory(), backEnd);
    const [a, b] = [arena.newDoubles(400), arena.newDoubles(400)];
    const x = arena.storeDoubles(a.map((_, i) => 0.003 + i / 97));
    arena.kernels().formula(a, x, { scale: 0.7, count: 5 });
    expect([...a]).toEqual([...x].map((each) => formula(each, 0.7, 5)));
    arena.kernels().functions(a, b, x);
    for (const [i, each] of x.entries()) {
      expect(a[i]).toBeCloseTo(Math.log(each * each * 1e3), 14);
      expect(b[i] / Math.exp(100 * (each - 2))).toBeCloseTo(1, 14);
    }
  }
  expect(built().at(-1).name).toBe("wasm");
});

test("without a C compiler the build makes WebAssembly, and says what it left out", async () => {
  vi.stubEnv("CC", "no-such-compiler");
  const missing = await compileKernels([kernelFile(SAMPLE)], "out");
  expect(missing).toEqual(
    process.arch === "x64" ? ["avx512: there is no C compiler", "avx2: there is no C compiler"] : [],
  );
  expect(built().map(({ name }) => name)).toEqual(["wasm"]);
});

test.each([
  ["while (scale > 0) out[i] = 1;", /WhileStatement is not part/],
  ["out[i] = Math.sin(scale);", /\.sin is not part/],
  ["out[i] = out[i] ** 2;", /operator \*\* is not part/],
  ["if (out[i] > 0) out[i] = 1;", /not one truth value/],
  ["out[0] = out[i];", /not a single real/],
  ["out[2 * i] = 0;", /lane index can only be added to/],
  ["out[scale] = 0;", /whole number is needed/],
  ["let total = 0;", /needs a type/],
  ["if (scale > 0) return;", /return cannot depend/],
  ["console.log(scale);", /console is not part/],
])("%s is a build error with its line", (line, cause) => {
  const path = kernelFile(
    `export function wrong(out: Row, scale: number): void {\nfor (const i of points(out)) {\n${line}\n}}`,
  );
  expect(() => translate([path], ASSEMBLYSCRIPT)).toThrow(/^mine.kernel.ts, line 5: /);
  expect(() => translate([path], ASSEMBLYSCRIPT)).toThrow(cause);
});

test("a number or a plain array where a row belongs does not type-check", () => {
  kernelFile(
    `${SAMPLE}\ndeclare const row: Row;\nfunctions(row, row, row);\nfunctions(row, row, 0);\nfunctions(row, row, new Float64Array(8));`,
  );
  const { stdout } = execute([
    process.execPath,
    `${ROOT}/node_modules/typescript/bin/tsc`,
    ..."--noEmit --strict --module nodenext --target es2023 mine.kernel.ts".split(" "),
  ]);
  expect(stdout.match(/\(\d+,\d+\): error \w+/g)).toEqual(["(19,21): error TS2345", "(20,21): error TS2345"]);
});
