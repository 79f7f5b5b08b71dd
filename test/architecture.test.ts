import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./support.js";

const page = readFileSync(join(ROOT, "docs/architecture.md"), "utf8");
const rows = [...page.matchAll(/^\| ((?:`\w+`(?:, )?)+) \|/gm)].map((row) => row[1].match(/\w+/g));
const rowOf = (path) => rows.findIndex((folders) => folders.includes(path.split(sep)[0]));
const files = readdirSync(join(ROOT, "src"), { recursive: true }).filter(
  (path) => path.endsWith(".ts") && path.includes(sep),
);

test("a folder imports only from the rows above its own in docs/architecture.md", () => {
  expect(files.filter((path) => rowOf(path) < 0)).toEqual([]);
  const imports = files.flatMap((path) =>
    [...readFileSync(join(ROOT, "src", path), "utf8").matchAll(/(?:from |import\()"(\.[^"]*)"/g)].map((match) => [
      path,
      join(dirname(path), match[1]),
    ]),
  );
  const across = imports.filter(([from, to]) => from.split(sep)[0] !== to.split(sep)[0]);
  expect(across.length).toBeGreaterThan(100);
  expect(across.filter(([from, to]) => rowOf(to) < 0 || rowOf(to) >= rowOf(from))).toEqual([]);
});

test("a run loads no library for pictures, MPI or users' files", () => {
  const loaded = new Set([join(ROOT, "dist/cli/bob.js")]);
  const packages = new Set();
  for (const path of loaded) {
    for (const [, name] of readFileSync(path, "utf8").matchAll(/^(?:import|import .* from|\} from) "(.*)";$/gm)) {
      if (name.startsWith(".")) loaded.add(join(dirname(path), name));
      else packages.add(name);
    }
  }
  expect(packages).toContain("node:worker_threads");
  expect([...packages].filter((name) => !name.startsWith("node:"))).toEqual([]);
});

test("the package exports only these names", async () => {
  expect(Object.keys(await import("../src/index.js")).sort()).toEqual([
    "BobError",
    "createModel",
    "createTransform",
    "runJob",
  ]);
});

test("no equation set, forcing or diagnostic knows an address or the width of a vector", () => {
  const physics = files.filter((path) => /^(equations|forcing|diagnostics)\b/.test(path));
  const machine = /\b(WIDTH|LANE|ELEMENT|REGISTERS|address)\b|\.width\b|allocate\(\w/;
  expect(physics.length).toBeGreaterThan(30);
  expect(
    physics.filter((path) =>
      machine.test(readFileSync(join(ROOT, "src", path), "utf8").replace("state.allocate(", "")),
    ),
  ).toEqual([]);
});
