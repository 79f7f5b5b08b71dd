// What an experiment takes from files: an atlas to start from, and forcings with a monthly cycle.

import { using } from "../../base/dataset.js";
import { badInput } from "../../base/errors.js";
import type { Host } from "../../engine/host.js";
import { atDepths, findSource, monthlyMaps, requireSource } from "../files/climatology.js";
import type { Basin } from "../mesh/basin.js";
import { alongMesh, STAGGERS, type Stagger } from "../mesh/geometry.js";
import { middlesOf } from "../mesh/levels.js";
import { type Settings, stackOf } from "../settings/common.js";
import type { RoleName } from "../settings/roles.js";
import type { Climatology } from "./experiment.js";

/** By tracer: a map for each level. */
export type Atlas = Partial<Record<string, readonly Float64Array[]>>;

export function forcingFiles({ forcing }: Settings): string[] {
  const { wind, restoring, heat_flux: heat, freshwater } = forcing;
  return [
    ...new Set([wind, restoring, heat, freshwater].flatMap((section) => (section?.enabled && section.file) || [])),
  ];
}

export async function readClimatology(
  host: Host,
  { forcing, data, plev }: Settings,
  basin: Basin,
): Promise<Climatology> {
  const read = async (
    section: { enabled: boolean; file?: string } | undefined,
    role: RoleName,
    stagger: Stagger = STAGGERS.centre,
  ): Promise<Float64Array[] | undefined> =>
    section?.enabled && section.file
      ? using(await host.openDataset(section.file), (file) =>
          monthlyMaps(requireSource(file, role, data.names?.[role]), basin, stagger),
        )
      : undefined;
  const stress = async (side: "u" | "v"): Promise<Float64Array[] | undefined> => {
    const [{ geometry, lattice }, stagger] = [basin, STAGGERS[side]];
    if (geometry.isZonal) return read(forcing.wind, side === "u" ? "stressU" : "stressV", stagger);
    const [east, north] = [await read(forcing.wind, "stressU", stagger), await read(forcing.wind, "stressV", stagger)];
    return east?.map((map, record) =>
      lattice.tabulate((i, j) => {
        const point = lattice.numberOf(i, j);
        return alongMesh(
          side,
          geometry.turn(i + stagger[0], j + stagger[1]),
          map[point],
          north?.[record % north.length][point] ?? 0,
        );
      }),
    );
  };
  const { restoring } = forcing;
  const wind = { stressU: await stress("u"), stressV: await stress("v") };
  if (!plev) return wind;
  return {
    ...wind,
    heatFlux: await read(forcing.heat_flux, "heatFlux"),
    freshwater: await read(forcing.freshwater, "freshwater"),
    topTemp: await read(restoring, "sst"),
    topSalt: await read(restoring?.salt_days ? restoring : undefined, "sss"),
  };
}

export async function readAtlas(host: Host, settings: Settings, basin: Basin): Promise<Atlas> {
  const middles = middlesOf(stackOf(settings).depths);
  const files = await Promise.all(
    [(settings.plev && settings.from) || []].flat().map((path) => host.openDataset(path)),
  );
  try {
    const sources = (["sea_temp", "salt"] as const).flatMap((role) => {
      const source = files.length > 0 && findSource(files, role, settings.data.names?.[role]);
      const maps = source && middles.map((_, k) => k).map(atDepths(source, basin, middles));
      return maps ? [[role, maps] as const] : [];
    });
    if (files.length > 0 && sources.length === 0)
      badInput(
        `${files[0].path} has no temperature or salinity. Name them with data.names.sea_temp and data.names.salt.`,
      );
    return Object.fromEntries(sources);
  } finally {
    for (const file of files) file.close();
  }
}
