// Initial states and orography from a user's NetCDF files.

import { extremes, sum } from "../base/arrays.js";
import { type Dataset, using } from "../base/dataset.js";
import { badInput, suggest } from "../base/errors.js";
import { abridged, short } from "../base/format.js";
import { equationsOf, type Settings } from "../config/settings.js";
import type { Field, InitialState } from "../fluid/experiment.js";
import { longitudeCount } from "../grid/grid.js";
import type { Lattice } from "../grid/lattice.js";
import { kindOf } from "../io/gridded/axes.js";
import { findVariable, griddedVariables, type Reading, ROLES, readLattice } from "../io/gridded/fields.js";
import type { Host } from "./host.js";

function lacks(dataset: Dataset, what: string): never {
  const names = griddedVariables(dataset).map(({ name }) => name);
  const has =
    names.length > 0 ? `It has ${abridged(names)}.` : "It has no variable with latitude and longitude dimensions.";
  return badInput(`${dataset.path} has no ${what}. ${has}`);
}

/** Ground fields are averaged over the model's grid boxes. */
function groundField(lattice: Lattice, settings: Settings): Field {
  const width = (2 * Math.PI) / longitudeCount(settings.res);
  return ({ lon, lat }) => lattice.boxMean(lon, lat, width);
}

function atmosphericField(lattice: Lattice, { pressure }: Reading): Field {
  return ({ lon, lat, p }) => lattice.at(lon, lat, pressure ?? p);
}

/** On flat ground, the low pressures of mountains would be holes in the atmosphere. No storm is this deep. */
function refuseMountains({ values }: Lattice, what: string): void {
  const [least] = extremes(values);
  if (least > (0.9 * sum(values)) / values.length) return;
  badInput(
    `${what} falls to ${short(least / 100)} hPa, so it belongs over mountains, and the file has no orography. Give it with --orography.file.`,
  );
}

export async function readInitialData(
  host: Host,
  path: string,
  settings: Settings,
  notes: string[],
): Promise<InitialState> {
  const { mass: massField, has } = equationsOf(settings);
  const { record, pressure } = settings.data;
  const oneLayer = !has.pressure;
  const reading = {
    record,
    gravity: settings.planet.gravity,
    oneLayer,
    pressure: oneLayer && pressure ? 100 * pressure : undefined,
  };
  return using(await host.openDataset(path), (dataset) => {
    const taken: string[] = [];
    const hasGround = findVariable(dataset, ROLES.orography) || settings.orography?.file;
    const read = (role: keyof typeof ROLES): Field | undefined => {
      const variable = findVariable(dataset, ROLES[role]);
      if (!variable) return undefined;
      const lattice = readLattice(dataset, variable, ROLES[role].quantity, reading);
      const isGround = role === "ps" || role === "orography";
      const repeated = !oneLayer && !isGround && lattice.pressures.length < 2 ? " (one level, used for all)" : "";
      taken.push((variable.name === role ? role : `${variable.name} as ${role}`) + repeated);
      if (role === "ps" && !hasGround) refuseMountains(lattice, `${path}: ${variable.name}`);
      return isGround ? groundField(lattice, settings) : atmosphericField(lattice, reading);
    };
    const hasWind = findVariable(dataset, ROLES.u) && findVariable(dataset, ROLES.v);
    const flow = hasWind
      ? { u: read("u"), v: read("v") }
      : { vor: read("vor") ?? lacks(dataset, "wind (u and v) or vorticity (vor)"), div: read("div") };
    const mass = massField && read(massField.name);
    if (massField && !mass && !settings.balance) {
      lacks(dataset, `${massField.inFiles}, which --balance could derive from the wind`);
    }
    const tracers = griddedVariables(dataset)
      .filter(({ name }) => Object.hasOwn(settings.tracers, name))
      .map((variable) => [variable.name, atmosphericField(readLattice(dataset, variable, "any", reading), reading)]);
    const ground = has.ground ? read("orography") : undefined;
    const ps = has.surfacePressure ? read("ps") : undefined;
    notes.push(
      `Initial state: ${[...taken, ...tracers.map(([name]) => name)].join(", ")} from ${path}, record ${record}.`,
    );
    return {
      ...flow,
      ...(massField && { [massField.name]: mass }),
      orography: ground,
      ps,
      tracers: Object.fromEntries(tracers),
    };
  });
}

export interface DataContents {
  /** Height or temperature, as the equations need. */
  readonly hasMass: boolean;
  readonly hasTime: boolean;
  readonly hasLevels: boolean;
  readonly tracers: readonly string[];
}

/** Reads no field. */
export async function listData(host: Host, path: string, settings: Settings): Promise<DataContents> {
  const { mass } = equationsOf(settings);
  return using(await host.openDataset(path), (dataset) => {
    const variables = griddedVariables(dataset);
    const axes = variables.flatMap(({ dimensions }) => dimensions.map((dimension) => kindOf(dataset, dimension)));
    return {
      hasMass: !!mass && !!findVariable(dataset, ROLES[mass.name]),
      hasTime: axes.includes("time"),
      hasLevels: axes.includes("pressure"),
      tracers: variables.map(({ name }) => name).filter((name) => Object.hasOwn(settings.tracers, name)),
    };
  });
}

export async function readOrography(
  host: Host,
  path: string,
  name: string | undefined,
  settings: Settings,
): Promise<Field> {
  return using(await host.openDataset(path), (dataset) => {
    const all = griddedVariables(dataset);
    const usual =
      findVariable(dataset, ROLES.orography) ??
      findVariable(dataset, ROLES.h) ??
      (all.length === 1 ? all[0] : undefined);
    const variable =
      name === undefined
        ? (usual ?? lacks(dataset, "orography under a usual name; name it with orography.variable"))
        : (all.find((known) => known.name === name) ??
          badInput(
            `${path} has no gridded variable ${name}. ${suggest(
              name,
              all.map((v) => v.name),
            )}`,
          ));
    const lattice = readLattice(dataset, variable, "height", { record: 1, gravity: settings.planet.gravity });
    if (lattice.pressures.length > 1)
      badInput(`${path}: ${variable.name} has levels, so it is not the height of the ground.`);
    const { minimum } = settings.orography ?? {};
    if (minimum === undefined && settings.planet.name === "earth" && lattice.values.some((height) => height < -1000)) {
      badInput(
        `${path}: ${variable.name} has the depths of the oceans. Fill them with --orography.minimum=0, or keep them with a lower minimum.`,
      );
    }
    if (minimum !== undefined) lattice.values.set(lattice.values.map((height) => Math.max(height, minimum)));
    return groundField(lattice, settings);
  });
}
