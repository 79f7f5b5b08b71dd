// Builds dist/: the kernels for each back end, the commands and the library as bundles, their types, the page, a font.
import { spawnSync } from "node:child_process";
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { tsImport } from "tsx/esm/api";
import { BUNDLED, bundle } from "./bundle.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

async function buildKernels() {
  const { compileKernels } = await tsImport("../src/translator/compile.ts", import.meta.url);
  const names = readdirSync("src", { recursive: true }).filter((name) => name.endsWith(".kernel.ts"));
  try {
    const missing = await compileKernels(
      names.sort().map((name) => resolve("src", name)),
      "dist/kernels",
    );
    for (const cause of missing) console.error(`Left out the back end ${cause}. WebAssembly gives the same bits.`);
  } catch (error) {
    console.error(error.message);
    process.exit(1);
  }
}

function noticesOf(packages) {
  const licenceOf = (name) => readdirSync(`node_modules/${name}`).find((file) => /^licen/i.test(file));
  return packages.map((name) => `${name}\n\n${readFileSync(`node_modules/${name}/${licenceOf(name)}`)}`).join("\n\n");
}

function copyLicensed() {
  copyFileSync("node_modules/dejavu-fonts-ttf/ttf/DejaVuSans.ttf", "dist/DejaVuSans.ttf");
  writeFileSync("dist/THIRD-PARTY-LICENSES.txt", noticesOf([...BUNDLED, "dejavu-fonts-ttf"]));
}

/** The parts of the page of bob live, with the licences of all that is in it. */
async function bundlePage() {
  const { metafile } = await build({
    entryPoints: [
      { in: "src/live/page/main.ts", out: "page" },
      { in: "src/live/page/page.css", out: "page" },
      { in: "src/live/worker/main.ts", out: "worker" },
    ],
    outdir: "dist/live",
    bundle: true,
    minify: true,
    target: "es2022",
    metafile: true,
    // What an engine keeps in a folder of this name needs Node, and a page never loads it.
    external: ["./disk/*"],
  });
  const inputs = Object.values(metafile.outputs).flatMap((output) => Object.keys(output.inputs));
  const packages = new Set(inputs.flatMap((path) => /^node_modules\/([^/]+)/.exec(path)?.[1] ?? []));
  writeFileSync("dist/live/LICENSES.txt", `${readFileSync("LICENSE")}\n\n${noticesOf([...packages].sort())}`);
  copyFileSync("src/live/page/page.html", "dist/live/page.html");
}

rmSync("dist", { recursive: true, force: true });
await buildKernels();
copyLicensed();
const types = ["node_modules/typescript/bin/tsc", "--outDir", "dist/types"];
if (spawnSync(process.execPath, types, { stdio: ["ignore", 2, 2] }).status !== 0) process.exit(1);
await bundle("dist");
await bundlePage();
