import { tabulate } from "../../base/arrays.js";
import { timeOf } from "../../base/clock.js";
import { BobError, badInput } from "../../base/errors.js";
import { shownField } from "../../base/fields.js";
import { short } from "../../base/format.js";
import { singleRank } from "../../decomp/communicator.js";
import type { Start } from "../../engine/design.js";
import type { Host } from "../../engine/host.js";
import type { FlatDomain, FrameFields, Knob, PageSupport, Playable, Scene } from "../../engine/page.js";
import { warn } from "../../engine/run.js";
import { type Axis, linearAxis } from "../../plot/axes.js";
import { type Entries, flatten } from "../../settings/entries.js";
import { resolveSettings } from "../config/resolve.js";
import { extentOf } from "../dynamics/scales.js";
import { EQUATION_SETS, equationsOf } from "../equations/catalog.js";
import type { Basin } from "../mesh/basin.js";
import { isPlaneShape } from "../mesh/geometry.js";
import { middlesOf } from "../mesh/levels.js";
import { OceanModel } from "../model/model.js";
import { startModel } from "../model/start.js";
import { zonalMeaner } from "../outputs/meridional.js";
import type { Variables } from "../outputs/variables.js";
import { prepare } from "../run/prepare.js";
import { runOf } from "../run/run.js";
import { levelCount, type Settings } from "../settings/common.js";
import { FIELDS } from "../settings/fields.js";
import { drop, withLand } from "./disturb.js";
import { GALLERY } from "./gallery.js";

/** Beyond this a page would only seem to hang. */
const MOST_CELLS = 600_000;

function checkSize(settings: Settings): void {
  const cells = settings.domain.cells[0] * settings.domain.cells[1] * levelCount(settings);
  if (cells > MOST_CELLS)
    badInput(
      `domain.cells: a page takes up to ${MOST_CELLS} cells in all, and this has ${cells}. Give fewer, or run it with bob.`,
    );
}

/** Its ticks lie at shares of the cells, whose edges may be uneven. */
function axisOver(title: string, edges: readonly number[]): Axis {
  const count = edges.length - 1;
  const ticks = linearAxis(title, edges[0], edges[count], 5).ticks.map(({ value, text }) => {
    const n = Math.max(
      1,
      edges.findIndex((edge) => edge >= value),
    );
    return { value: (n - (edges[n] - value) / (edges[n] - edges[n - 1])) / count, text };
  });
  return { title, from: 0, to: 1, ticks };
}

function flatDomainOf(basin: Basin): FlatDomain {
  const [{ nx, ny, x, rowEdge, isPlane }, [length, width]] = [basin.geometry, extentOf(basin)];
  const [unit, scale] = !isPlane ? ["degrees", 1] : length >= 2000 ? ["km", 1000] : ["m", 1];
  return {
    aspect: Math.max(0.25, Math.min(5, length / width)),
    across: axisOver(
      `${isPlane ? "x" : "longitude"} (${unit})`,
      tabulate(nx + 1, (i) => x(i, 0) / scale),
    ),
    up: axisOver(
      `${isPlane ? "y" : "latitude"} (${unit})`,
      tabulate(ny + 1, (j) => rowEdge(j) / scale),
    ),
  };
}

function sceneOf(
  { core: { settings, basin, strip, step, stack } }: OceanModel,
  variables: Variables,
): Scene & { flat: FlatDomain } {
  const { nx, ny } = basin.geometry;
  return {
    flat: flatDomainOf(basin),
    flow: { name: "current", calm: 0.01 },
    nlon: nx,
    nlat: ny,
    summary: `${settings.equations}, ${nx} × ${ny} cells${strip.levels > 1 ? `, ${strip.levels} ${settings.plev ? "levels" : "layers"}` : ""}, steps of ${short(step, 3)} s`,
    variables: Object.entries(variables.all).map(([name, variable]) => {
      const { description, units, factor, isSigned, isNeverNegative, palette } = shownField(FIELDS, name, variable);
      return { name, description, units, factor, isSigned, isNeverNegative, palette };
    }),
    levels: settings.plev ? middlesOf(stack.depths) : tabulate(strip.levels, (k) => k + 1),
    levelUnits: settings.plev ? "m" : undefined,
  };
}

function frameOf(
  variables: Variables,
  meaner: ReturnType<typeof zonalMeaner>,
  { nlon, nlat, levelUnits }: Scene,
  name: string,
  level: number,
): FrameFields {
  const northFirst = (values: Float64Array, length: number): Float32Array => {
    const turned = new Float32Array(values.length);
    for (let line = 0; line < values.length / length; line++)
      turned.set(values.subarray(line * length, (line + 1) * length), (line + nlat - 1 - 2 * (line % nlat)) * length);
    return turned;
  };
  const onLevel = (values: Float64Array): Float32Array => {
    const first = values.length > nlon * nlat ? level * nlon * nlat : 0;
    return northFirst(values.subarray(first, first + nlon * nlat), nlon);
  };
  const [field, u, v] = [name, "u", "v"].map((each) => variables.named(each).values());
  const [east, north] = [u, v].map((values) => onLevel(values).map((value) => value || 0));
  const fields = { field: onLevel(field), east, north };
  if (!levelUnits) return { ...fields, zonalMeans: northFirst(meaner(u), 1).map((value) => value || 0) };
  const sectionOf = field.length === u.length ? name : "sea_temp";
  return {
    ...fields,
    sectionOf,
    zonalMeans: northFirst(meaner(sectionOf === name ? field : variables.named(sectionOf).values()), 1),
  };
}

function knobsOf(settings: Settings): Knob[] {
  const { lacks, hasLevels } = equationsOf(settings);
  const alike = Object.entries(EQUATION_SETS).flatMap(([name, each]) => (each.hasLevels === hasLevels ? name : []));
  const numbers = [...flatten(settings)].flatMap(([key, value]) =>
    /^(forcing\.|parameters\.|ocean\.\w*diffusivity)/.test(key) && typeof value === "number" ? key : [],
  );
  const rotation = isPlaneShape(settings.domain.shape)
    ? { "domain.f0": "Coriolis, f₀", "domain.beta": "Its gradient, β" }
    : { "planet.rotation": "Rotation, rad/s" };
  return [
    { key: "equations", name: "Equations", choices: alike },
    { key: "domain.cells", name: "Cells" },
    ...Object.entries({ ...rotation, nu: "Viscosity, ν", tstd: "Steps a day" }).map(([key, name]) => ({ key, name })),
    { key: "domain.walls", name: "Walls", choices: ["no-slip", "free-slip"] },
    { key: "linear", name: "Linear", choices: ["false", "true"] },
    ...numbers.map((key) => ({ key, group: /^forcing\.(\w+)/.exec(key)?.[1].replaceAll("_", " ") })),
  ].filter(({ key }) => !lacks?.test(key));
}

async function open(given: Entries, host: Host, start?: Start): Promise<Playable> {
  const { settings, warnings } = await prepare(given, host, start, checkSize);
  const alone = (): ReturnType<typeof singleRank> => singleRank(host.newArena(64));
  let { model } = await startModel({ settings, start }, host, alone());
  let run = runOf(model);
  const scene = sceneOf(model, run.variables);
  const meaner = zonalMeaner(model.core.basin.geometry);
  warn(run, ...(start ? [] : warnings));
  return {
    get run() {
      return run;
    },
    settings,
    scene,
    knobs: async () => knobsOf(settings),
    resolve: (others) =>
      resolveSettings(others, others.has("tstd") ? Number(others.get("tstd")?.value) : settings.tstd),
    frame: (name, level) => frameOf(run.variables, meaner, scene, name, level),
    stir: (across, up, sense) => drop(model, across, up, sense),
    drawLand(stroke) {
      const clock = { origin: model.origin, steps: model.steps, time: timeOf(model) };
      try {
        model = withLand(model, stroke, scene.flat.aspect, (parts) => new OceanModel(alone(), parts, clock));
        run = runOf(model);
      } catch (error) {
        if (!(error instanceof BobError)) throw error;
        warn(run, `that land was not drawn: ${error.message}`);
      }
    },
  };
}

export const PAGE_SUPPORT: PageSupport = { gallery: GALLERY, checkSize, open };
