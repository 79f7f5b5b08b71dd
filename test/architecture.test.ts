import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { runInNewContext } from "node:vm";
import { parse } from "@babel/parser";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { EQUATION_SETS } from "../src/atmosphere/equations/catalog.js";
import { ENGINES } from "../src/engines.js";
import { createModel } from "../src/index.js";
import { pond } from "./pond/engine.js";
import { ROOT } from "./support.js";

const page = readFileSync(join(ROOT, "docs/architecture.md"), "utf8");
const rows = [...page.matchAll(/^\| ((?:`[\w/.]+`(?:, )?)+) \|/gm)].map((row) => row[1].match(/[\w/.]+/g));
/** The longest entry of the table that a path lies in. */
const folderOf = (path) =>
  rows
    .flat()
    .filter((entry) => `${path}/`.startsWith(`${entry}/`))
    .sort((a, b) => b.length - a.length)[0];
const rowOf = (path) => rows.findIndex((folders) => folders.includes(folderOf(path)));
const files = readdirSync(join(ROOT, "src"), { recursive: true }).filter((path) => path.endsWith(".ts"));
const text = (path) => readFileSync(join(ROOT, "src", path), "utf8");

const imports = files.flatMap((path) =>
  [...text(path).matchAll(/(?:from |import\()"(\.[^"]*)\.js"/g)].map((match) => [
    path,
    `${join(dirname(path), match[1])}.ts`,
  ]),
);

test("a folder imports only from the rows above its own in docs/architecture.md", () => {
  expect(files.filter((path) => rowOf(path) < 0)).toEqual([]);
  const across = imports.filter(([from, to]) => folderOf(from) !== folderOf(to));
  expect(across.length).toBeGreaterThan(100);
  expect(across.filter(([from, to]) => rowOf(to) >= rowOf(from))).toEqual([]);
});

test("the host reaches an engine through the list alone", () => {
  const engineOf = (path) => /\b(atmosphere|ocean)\//.exec(path)?.[1];
  const reaching = imports.filter(
    ([from, to]) => engineOf(to) && !to.startsWith("cli") && engineOf(from) !== engineOf(to),
  );
  expect([...new Set(reaching.map(([from]) => from))].sort()).toEqual(["engines.ts", "index.ts"]);
});

test("a run loads no library for pictures, MPI or users' files", () => {
  const { metafile } = buildSync({
    entryPoints: ["src/cli/bob.ts"],
    absWorkingDir: ROOT,
    bundle: true,
    write: false,
    metafile: true,
    platform: "node",
    format: "esm",
    packages: "external",
  });
  const loaded = new Set(["src/cli/bob.ts"]);
  for (const path of loaded)
    for (const { path: next, kind } of metafile.inputs[path]?.imports ?? [])
      if (kind === "import-statement") loaded.add(next);
  expect(loaded).toContain("node:worker_threads");
  expect([...loaded].filter((name) => !/^(node:|src\/)/.test(name)).sort()).toEqual([
    "commander",
    "fastest-levenshtein",
    "smol-toml",
    "zod",
  ]);
});

test("only an equation set's own folder and the cases name it, and nothing casts to one", () => {
  // "balance" is also a setting.
  const sets = Object.keys(EQUATION_SETS).filter((name) => name !== "balance");
  const names = new RegExp(`"(${sets.join("|")})"`);
  const asks =
    /\bequations as [A-Z]\w+\b(?<!EquationsName)|equations [=!]== "|\.name [=!]== "(h|temp)"|recipes\.\w|" in \w+\.recipes/;
  const mayName = /^(atmosphere|ocean|coupled)\/(equations|cases|settings\/equation-sets)\b/;
  expect(files.filter((path) => !mayName.test(path) && names.test(text(path)))).toEqual([]);
  expect(files.filter((path) => asks.test(text(path)))).toEqual([]);
});

/** A source's strings and regular expressions, but for its imports, escapes and classes of characters. */
function quotedIn(source) {
  const { tokens } = parse(source, { sourceType: "module", plugins: ["typescript"], tokens: true });
  return tokens.flatMap(({ type: { label }, value }) => {
    if (label === "regexp") return value.pattern.replace(/\\.|\[.*?\]/g, " ");
    return /^(string|template)$/.test(label) && !/^\.+\//.test(value) ? value : [];
  });
}

/** Where a field's name means something else, and the examples of two messages. */
const OTHER_MEANINGS = [
  ["h", /^(base\/format|launch\/progress|settings\/interval|io\/gridded\/\w+)\.ts/, "hours"],
  ["h v", /^plot\/map\.ts/, "SVG's paths"],
  ["div", /^(plot\/(page|report)|live\/page\/form|translator\/assemblyscript)\.ts/, "HTML, and division"],
  ["u v", /^(base\/(limits|packing)|io\/gridded\/vertical)\.ts/, "flags, and unsigned types"],
  ["pressure humidity depth", /^(io\/(cf|gridded\/\w+)|cli\/command)\.ts/, "a coordinate, and kinds of units"],
  ["density", /^plot\/height-axis\.ts/, "a coordinate"],
  ["ps", /^(io\/cf|translator\/c)\.ts/, "a term of CF's formula, and packed singles"],
  ["geopotential theta divergence", /^io\/fortran\/ini\.ts/, "a record of the Fortran program's file"],
  ["w", /^(cli\/bob|io\/(append-file|files|gridded\/units)|translator\/compile)\.ts/, "west, watts and flags"],
  ["speed omega pressure", /^(engine\/shared-settings|io\/gridded\/\w+|live\/page\/view-controls)\.ts/, "quantities"],
  ["transport salt", /^(cli\/bob|plot\/(heat-transport|report)|engine\/boundary)\.ts/, "that of heat, and a store"],
  ["pressure depth mass w", /^(engine\/medium|settings\/particles|particles\/disk\/starts)\.ts/, "a particle's place"],
  ["h", /^base\/units\.ts/, "hours"],
  ["orography q_flux heat_flux freshwater snow", /^cli\/commands\/settings\.ts/, "sections of the settings"],
  ["orography", /^engine\/user-module\.ts/, "a key of every forcing"],
  [
    "w pressure ps temp energy vor u",
    /^(cli\/(studies|commands\/study)|job\/study|plot\/vector-pictures)\.ts/,
    "the help and the captions of studies",
  ],
  ["theta temp ps u v", /^(cli\/bob|library\/model)\.ts/, "examples"],
];

test("no string or regular expression outside an engine names one of its fields", () => {
  const names = new Set([...ENGINES, pond].flatMap(({ fields }) => Object.keys(fields)));
  const namedIn = (path, source) =>
    quotedIn(source)
      .flatMap((quoted) => quoted.match(/\w+/g) ?? [])
      .filter((word) => names.has(word))
      .filter((word) => !OTHER_MEANINGS.some(([words, where]) => where.test(path) && words.split(" ").includes(word)))
      .map((word) => `${path}: ${word}`);
  expect(namedIn("a", 'f("epfy", /^(ps|cfl)$/, `no dye`, temp) // vor').join()).toBe("a: epfy,a: ps,a: cfl,a: dye");
  const host = files.filter((path) => !/\b(atmosphere|ocean|coupled)\//.test(path));
  expect(host.flatMap((path) => namedIn(path, text(path)))).toEqual([]);
});

test.each([
  ["equations", /^equations\/(?!columns|layers)[\w-]+\//, /^equations\/catalog/],
  ["forcing", /^forcing\/(held-suarez|sponge|relaxation|stirring)\.js/, /^forcing\/catalog/],
  ["outputs", /^outputs\/(history|spectra|time-means|fortran)\.js/, /^outputs\/catalog/],
])("the components in %s are reached through their list alone", (_, component, list) => {
  const reaching = imports
    .map((paths) => paths.map((path) => path.replace("atmosphere/", "").replace(/ts$/, "js")))
    .filter(([from, to]) => component.test(to) && !component.test(from));
  expect(reaching.length).toBeGreaterThan(3);
  expect(reaching.filter(([from]) => !list.test(from))).toEqual([]);
});

const forBrowser = (options) =>
  buildSync({
    bundle: true,
    write: false,
    platform: "browser",
    logLevel: "silent",
    outdir: "none",
    external: ["./disk/*"],
    ...options,
  });

test("from settings to a model, and from fields to a picture, nothing needs Node", () => {
  const roots = files.filter(
    (path) =>
      /^(settings|engine(?!\/disk)|plot|(atmosphere|ocean)\/(?!(model\/|column\/)?disk|modes))/.test(path) &&
      !path.endsWith(".kernel.ts"),
  );
  const { metafile } = forBrowser({
    entryPoints: roots.map((path) => join(ROOT, "src", path)),
    metafile: true,
    format: "esm",
    splitting: true,
    absWorkingDir: ROOT,
  });
  const reached = Object.keys(metafile.inputs).filter((path) => path.startsWith("src"));
  expect(reached.length).toBeGreaterThan(100);
  expect(reached.filter((path) => /\b(Buffer|process)\.\w/.test(readFileSync(join(ROOT, path), "utf8")))).toEqual([]);
});

test("a model steps to the same bits where there is no Node", async () => {
  const contents = `
    import { resolveSettings, SCHEMA } from "./atmosphere/config/resolve.js";
    import { probe } from "./atmosphere/checks/probe.js";
    import { Simulation } from "./atmosphere/model/simulation.js";
    import { singleRank } from "./decomp/communicator.js";
    import { Arena } from "./kernels/arena.js";
    import { compileCalls } from "./kernels/back-ends.js";
    import { parseToml } from "./settings/toml.js";
    const module = new WebAssembly.Module(code);
    const bind = (memory) => compileCalls(calls, new WebAssembly.Instance(module, { env: { memory } }).exports, memory);
    const newArena = () => new Arena(new WebAssembly.Memory({ initial: 1, maximum: 1000, shared: true }), { name: "wasm", arithmetic: 64, vectorBytes: 16, bind });
    const entries = parseToml(SCHEMA, 'icn = "jw"\\nres = 10\\nplev = 3', "the page");
    globalThis.result = probe({ newArena }, resolveSettings(entries)).then(async (facts) => {
      const simulation = await Simulation.create({ newArena }, resolveSettings(entries, facts), singleRank(newArena()));
      for (let i = 0; i < 5; i++) simulation.step();
      return simulation.field("temp");
    });`;
  const kernels = (name) => readFileSync(join(ROOT, "dist/kernels", name));
  const page = {
    code: kernels("wasm-64.wasm"),
    calls: String(kernels("wasm-64.calls.js")),
    TextDecoder,
    result: undefined,
  };
  runInNewContext(forBrowser({ stdin: { contents, resolveDir: join(ROOT, "src") } }).outputFiles[0].text, page);
  const model = await createModel({ icn: "jw", res: 10, plev: 3 });
  model.step(5);
  expect([...(await page.result)]).toEqual([...model.field("temp")]);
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
  const physics = files.filter((path) =>
    /^(atmosphere|ocean)\/(fluid|dynamics|equations|forcing|diagnostics)\b/.test(path),
  );
  const machine = /\b((DOUBLE_)?(WIDTH|LANE)|ELEMENT|REGISTERS|address)\b|(?<!sponge)\.width\b|allocate\(\w/;
  expect(physics.length).toBeGreaterThan(30);
  expect(
    physics.filter((path) =>
      machine.test(readFileSync(join(ROOT, "src", path), "utf8").replace("state.allocate(", "")),
    ),
  ).toEqual([]);
});

test("no two types have one name", () => {
  const names = files.flatMap(
    (path) => text(path).match(/(?<=^(export )?(abstract )?(interface|type|class) )\w+/gm) ?? [],
  );
  expect(names.length).toBeGreaterThan(500);
  expect(names.filter((name, n) => names.indexOf(name) < n)).toEqual([]);
});

test("no files import each other in a circle, even for types", () => {
  // A file that imports nothing, or that nothing imports, lies on no circle. Removing those in turn leaves the circles.
  let left = imports;
  expect(left.length).toBeGreaterThan(500);
  for (let count = 0; count !== left.length; ) {
    count = left.length;
    const [importers, imported] = [0, 1].map((end) => new Set(left.map((pair) => pair[end])));
    left = left.filter(([from, to]) => importers.has(to) && imported.has(from));
  }
  expect(left).toEqual([]);
});
