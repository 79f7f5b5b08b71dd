// Puts the page together: its code, the kernels, the gallery, and the user's experiment.

import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { badInput } from "../base/errors.js";
import { scriptJson, size } from "../base/format.js";
import { packageUrl, VERSION } from "../base/package.js";
import { CASES } from "../cases/catalog.js";
import { type Entries, mergeEntries, nest } from "../config/entries.js";
import { infoOf } from "../config/keys.js";
import { objectEntries, readSettings } from "../config/sources.js";
import { formatToml, parseToml } from "../config/toml.js";
import type { Plan } from "../job/job.js";
import { packModule } from "../job/pack-module.js";
import { forcingFiles, shown } from "../job/plan.js";
import { filesOf } from "../kernels/load.js";
import { simulationOnThisThread } from "../launch/this-thread.js";
import { GALLERY } from "../live/gallery.js";
import { type Contents, MOST_TRUNCATION, type PackedExperiment } from "../live/protocol.js";
import { snapshotOf } from "../model/snapshot.js";
import { caseName, startFiles } from "../settings/derived.js";

/** Of a page that is written to a file. */
const MOST_BYTES = 3e6;

const packaged = (path: string): Buffer => readFileSync(packageUrl(path));

/** With no folder in it, since a page may be published. */
function portableToml(entries: Entries): string {
  const pairs = [...entries]
    .filter(([key]) => key !== "out" && key !== "ranks")
    .map(([key, { value }]): [string, unknown] => {
      if (infoOf(key).kind !== "path") return [key, value];
      return [key, Array.isArray(value) ? value.map((path) => basename(path)) : basename(String(value))];
    });
  return formatToml(nest(pairs));
}

function galleryExperiments(): PackedExperiment[] {
  return Object.entries(GALLERY).flatMap(([group, exhibits]) =>
    Object.entries(exhibits).map(([id, { file, settings = {}, ...shown }]) => {
      const ofFile = file ? readSettings(fileURLToPath(packageUrl(`inputs/${file}`))) : new Map();
      const entries = mergeEntries(ofFile, objectEntries(settings));
      const module = entries.get("module")?.value;
      return { id, group, ...shown, toml: portableToml(entries), files: module ? packModule(String(module)) : {} };
    }),
  );
}

async function carriedBy(plan: Plan): Promise<PackedExperiment["carried"]> {
  if (startFiles(plan.settings).length === 0) return undefined;
  const snapshot = snapshotOf(await simulationOnThisThread(plan));
  const slices = snapshot.slices.map((slice) => ({
    ...slice,
    values: Buffer.from(slice.values.buffer).toString("base64"),
  }));
  // Warnings may name the user's folders.
  const header = { ...snapshot.header, warnings: [] };
  return { toml: portableToml(parseToml(plan.settingsText, "the experiment")), state: { ...snapshot, header, slices } };
}

export async function packExperiment(given: Entries, plan: Plan): Promise<PackedExperiment> {
  const { settings } = plan;
  const { module, icn, title, res } = settings;
  const needed = forcingFiles(settings).find((path) => path !== module);
  if (needed)
    badInput(
      `a page can carry an initial state but no data file, and a forcing reads ${shown(needed)}. Turn that forcing off.`,
    );
  if (res > MOST_TRUNCATION) badInput(`a page goes up to T${MOST_TRUNCATION}. Lower --res.`);
  const isCase = !module && !settings.from;
  const ofCase = isCase ? Object.values(GALLERY).find((exhibits) => icn in exhibits)?.[icn] : undefined;
  return {
    id: "yours",
    group: "Your experiment",
    title: title === caseName(settings) && module ? basename(module) : title,
    watch: isCase && icn !== "rest" ? `The case ${icn}: ${CASES[icn].description}.` : "",
    view: (icn !== "rest" && ofCase?.view) || {},
    toml: portableToml(given),
    files: module ? packModule(module) : {},
    carried: await carriedBy(plan),
  };
}

export function livePage(own: PackedExperiment | undefined): string {
  const { code, calls } = filesOf("wasm");
  const contents: Contents = {
    version: VERSION,
    experiments: [...(own ? [own] : []), ...galleryExperiments()],
    kernels: {
      code: packaged(`dist/kernels/${code}`).toString("base64"),
      calls: String(packaged(`dist/kernels/${calls}`)),
    },
    worker: String(packaged("dist/live/worker.js")),
  };
  const data = scriptJson(contents);
  const scripts = `<script id="contents" type="application/json">${data}</script>\n<script>${packaged("dist/live/page.js")}</script>`;
  const notices = `<!--\n${String(packaged("dist/live/LICENSES.txt")).replaceAll("--", "- -")}-->`;
  return String(packaged("dist/live/page.html"))
    .replace("<!-- style -->", () => `<style>${packaged("dist/live/page.css")}</style>`)
    .replace("<!-- scripts -->", () => `${scripts}\n${notices}`);
}

export function refuseLarge(page: string, plan: Plan | undefined): void {
  const bytes = Buffer.byteLength(page);
  if (bytes < MOST_BYTES || !plan) return;
  const cause = startFiles(plan.settings).map(shown).join(" and ");
  const cure = cause ? `With the state from ${cause} in it, the page` : "With your module in it, the page";
  badInput(
    `${cure} has ${size(bytes)}, and may have ${size(MOST_BYTES)}. Lower --res or --plev, or serve it without --out.`,
  );
}
