// The commands and the library as bundles. Node would take 0.2 s to load their modules file by file, and again on each rank.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));
const manifest = JSON.parse(readFileSync(`${root}package.json`, "utf8"));

/** These find their WebAssembly or native code beside their own files. */
const EXTERNAL = ["@resvg/resvg-wasm", "h5wasm", "koffi"];

/** ml-matrix's own entry point is CommonJS, from which no unused part can be dropped. */
export const ALIASES = { "ml-matrix": "./node_modules/ml-matrix/src/index.js" };

/** The folders of the packages of which a build has taken in any code. */
export function packagesIn({ metafile }) {
  const inputs = Object.values(metafile.outputs).flatMap((output) => Object.keys(output.inputs));
  return [...new Set(inputs.flatMap((path) => /^.*node_modules\/((@[^/]+\/)?[^/]+)/.exec(path)?.[0] ?? []))].sort();
}

export function bundle(outdir, plugins = []) {
  const commands = Object.keys(manifest.bin).map((name) => `src/cli/${name}.ts`);
  return build({
    entryPoints: [...commands, "src/index.ts", "src/launch/worker.ts", "src/job/module-hooks.ts"],
    external: EXTERNAL,
    alias: ALIASES,
    // commander is CommonJS, and requires Node's own modules.
    banner: { js: 'const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);' },
    absWorkingDir: root,
    outdir,
    plugins,
    chunkNames: "chunks/[name]-[hash]",
    bundle: true,
    splitting: true,
    metafile: true,
    format: "esm",
    platform: "node",
    target: "node20.19",
  });
}
