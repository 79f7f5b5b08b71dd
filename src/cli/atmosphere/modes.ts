import { existsSync } from "node:fs";
import { join } from "node:path";
import { SCHEMA } from "../../atmosphere/config/resolve.js";
import { equationsOf, type Settings } from "../../atmosphere/config/settings.js";
import { findModes, type Mode } from "../../atmosphere/modes/find.js";
import { modesLayout } from "../../atmosphere/modes/layout.js";
import { caseName } from "../../atmosphere/settings/derived.js";
import { badInput, warningLine } from "../../base/errors.js";
import { duration, table } from "../../base/format.js";
import { outOf } from "../../config/choose-engine.js";
import { parseCounts } from "../../config/ranges.js";
import { refuseFileAsOut, shown } from "../../io/files.js";
import { MODE_FILES } from "../../io/mode-file.js";
import { NetcdfWriter } from "../../io/netcdf/writer.js";
import type { Plan } from "../../job/job.js";
import { existingJobFiles } from "../../job/job-files.js";
import { hostOf } from "../../job/node-host.js";
import { saveState } from "../../job/save-state.js";
import { Console } from "../../launch/progress.js";
import { planOnThisThread } from "../../launch/this-thread.js";
import { type Entries, filterEntries, mergeEntries } from "../../settings/entries.js";
import { isSweep } from "../../sweep/manifest.js";
import { idleFlags } from "../command.js";
import { wholeNumber } from "../plot-options.js";
import { simulationOnThisThread } from "./simulation.js";

export interface ModesOptions {
  readonly wavenumbers?: string;
  readonly all?: boolean;
  readonly iterations?: string;
  readonly json?: boolean;
  readonly force?: boolean;
}

const USUAL_WAVENUMBERS = 12;
const USUAL_ITERATIONS = 240;
/** Of the time scheme, the output, and what disturbs or follows a flow without a say in its modes. */
const IDLE =
  /^(ndays|every|tstd|robert|williams|ranks|arithmetic|fast|physics_every|diffusion\.cfl_limit|precision|format|output|mean|noise|mode|tracers|particles|forcing\.random)\b/;

/** A case's own perturbation would change its zonal mean. */
async function planBasicState(given: Entries): Promise<Plan> {
  const disturbs = (key: string): boolean => SCHEMA.lookUp(key).inState === "added";
  const basic = filterEntries(
    given,
    (key) => !disturbs(key) && !/^(fast|physics_every|diffusion\.cfl_limit)$/.test(key),
  );
  const calm = SCHEMA.defaults(given.has("ini") ? {} : { case: { perturbation: 0 } }, "bob modes");
  const planWith = (own: object): Promise<Plan> =>
    planOnThisThread(mergeEntries(calm, basic, SCHEMA.defaults({ arithmetic: 64, ...own }, "bob modes")));
  const first = await planWith({});
  // The modes of a response are those of its basic state.
  const plan = (first.settings as Settings).response ? await planWith({ response: false }) : first;
  return { ...plan, warnings: [...plan.warnings, ...idleFlags(given, IDLE, "on normal modes. Leave it out.")] };
}

function wavenumbersOf(list: string | undefined, { res }: Settings): number[] {
  const wavenumbers = parseCounts(list ?? `1..${Math.min(res, USUAL_WAVENUMBERS)}`, "--wavenumbers");
  const beyond = wavenumbers.find((m) => m > res);
  if (beyond) badInput(`--wavenumbers: T${res} has no wavenumber ${beyond}. Give up to ${res}, or raise --res.`);
  return wavenumbers.sort((a, b) => a - b);
}

function checkDirectory(directory: string, force: boolean): void {
  refuseFileAsOut(directory);
  if (isSweep(directory) || existingJobFiles(directory).length > 0)
    badInput(`--out: ${shown(directory)} holds a job or a sweep. Choose another folder.`);
  if (!force && Object.values(MODE_FILES).some((name) => existsSync(join(directory, name))))
    badInput(`${shown(directory)} already holds modes. Replace them with --force, or choose another --out.`);
}

function tableOf(modes: readonly Mode[], isNumbered: boolean): string {
  const fixed = (value: number): string =>
    value
      .toFixed(5)
      .replace(/^-(?=[0.]*$)/, "")
      .padStart(10);
  const rows = modes.map(({ m, number, growth, frequency, converged, resolved }) => [
    String(m),
    ...(isNumbered ? [String(number)] : []),
    fixed(growth),
    fixed(frequency),
    Math.abs(frequency) < 1e-4 ? "" : ((48 * Math.PI) / Math.abs(frequency)).toPrecision(6),
    converged ? (resolved ? "" : "feels the truncation") : "NOT CONVERGED",
  ]);
  const head = ["m", ...(isNumbered ? ["number"] : []), "growth, 1/day", "frequency, rad/day", "period, h", ""];
  return table([head, ...rows]);
}

export async function modes(given: Entries, options: ModesOptions): Promise<void> {
  const [console, started] = [new Console(), performance.now()];
  const { all = false, force = false } = options;
  const iterations = wholeNumber("iterations", options.iterations, 500) ?? USUAL_ITERATIONS;
  const out = outOf(given);
  if (out) checkDirectory(out, force);
  const plan = await planBasicState(given);
  const simulation = await simulationOnThisThread(plan);
  const { settings } = simulation;
  const wavenumbers = wavenumbersOf(options.wavenumbers, settings);
  if (all && equationsOf(settings).has.pressure)
    badInput(`--all lists the waves of layers, and the ${settings.equations} equations have levels. Leave it out.`);
  const isAtRest = simulation.fluid.vitals.wind === 0;
  console.line(`Normal modes about the zonal mean of ${caseName(settings)}, in the ${settings.equations} equations.`);
  for (const line of [...plan.notes, ...simulation.warnings.map(warningLine)]) console.line(line);

  const { linear, modes } = await findModes(await hostOf(plan), simulation, {
    wavenumbers,
    all,
    iterations,
    progress: (text) => console.status(text),
  });
  console.erase();
  const listed = modes.map(({ vector: _, ...mode }) => mode);
  process.stdout.write(`${options.json ? JSON.stringify(listed, null, 2) : tableOf(modes, all)}\n`);
  const open = modes.filter(({ converged }) => !converged).map(({ m }) => m);
  if (open.length > 0) {
    const cure = "Other modes grow nearly as fast, or none grows. Raise --iterations.";
    console.line(warningLine(`no convergence for m = ${open.join(", ")} in ${iterations} iterations. ${cure}`));
  }
  if (!all && open.length === 0 && modes.every(({ growth }) => growth < 1e-4))
    console.line(
      `No mode grows.${isAtRest ? " The start is at rest: for a forced jet, give a restart of its job to --ini." : ""}`,
    );
  if (!out) return;
  NetcdfWriter.replace(join(out, MODE_FILES.modes), modesLayout(simulation, linear, modes), () => {});
  saveState(simulation.state("initial"), join(out, MODE_FILES.basic), plan);
  const seconds = (performance.now() - started) / 1000;
  console.line(`Done in ${duration(seconds)}. Files in ${shown(out)}: ${Object.values(MODE_FILES).join(", ")}.`);
}
