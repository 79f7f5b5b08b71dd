// A user's files, read together: which variable plays which role, and its values on a model's grid.

import { type Dataset, textAttribute } from "../../base/dataset.js";
import { badInput, suggest } from "../../base/errors.js";
import { abridged, short } from "../../base/format.js";
import type { Aliases } from "../../base/near-names.js";
import { Lattice } from "../../grid/lattice.js";
import type { Planet } from "../../grid/planet.js";
import { lookUpIn, type Sampled } from "../../grid/sampled.js";
import { LAPSE_EXPONENT } from "../../io/gridded/gaps.js";
import { type Reading, readOnGrid } from "../../io/gridded/read.js";
import type { TargetPoints } from "../../io/gridded/stencils.js";
import { conversionOf, isGeopotential, requireConversion } from "../../io/gridded/units.js";
import { type GriddedVariable, griddedVariables, type ReadingOptions } from "../../io/gridded/variable.js";
import type { Vertical } from "../../io/gridded/vertical.js";
import { misfitOf, rangeText } from "./plausible.js";
import { likeness, ROLES, type Role } from "./roles.js";

/** Archives mask a point that was under the ground at any time of a mean, or is next to one that is. */
const MASK_MARGIN = 0.93;
/** Without a surface pressure: the least share of the usual one that any mountain leaves. */
const HIGHEST_GROUND = 0.45;

export interface Found {
  /** The name by which the settings know it, as u or a tracer's. */
  readonly field: string;
  readonly role: Role;
  readonly variable: GriddedVariable;
}

export interface FieldRequest {
  readonly target: TargetPoints;
  /** Counted from 1. */
  readonly record: number;
  /** A one-layer model takes one pressure, in Pa, which the user need not give if the variable has only one. */
  readonly oneLayer?: { readonly pressure?: number };
  readonly floor?: number;
}

export interface ReadField {
  readonly sampled: Sampled;
  readonly least: number;
  readonly most: number;
  /** For the log. */
  readonly note: string;
  readonly warning?: string;
}

function levelsText({ a, b }: Vertical): string {
  if (b.some(Boolean))
    return `${a.length} ${a.every((each) => Math.abs(each) < 1e-6) ? "sigma levels" : "hybrid levels"}`;
  const [top, bottom] = [a[0], a[a.length - 1]].map((p) => short(p / 100, 6));
  return a.length > 1 ? `${a.length} levels from ${top} to ${bottom} hPa` : `at ${top} hPa`;
}

export class Archive {
  readonly variables: readonly GriddedVariable[];
  private readonly surfaces = new Map<number, Lattice | undefined>();

  constructor(
    readonly datasets: readonly Dataset[],
    readonly choices: ReadingOptions,
    private readonly planet: Pick<Planet, "gravity" | "pressure"> & { readonly name: string },
    private readonly aliases: Aliases,
  ) {
    const state = datasets.find(
      ({ variables, dimensions }) => variables.has("checksum") && dimensions.has("coefficient"),
    );
    if (state)
      badInput(
        `${state.path} is a state of this model, with spectral coefficients and no grid. Start from it with --ini.`,
      );
    this.variables = datasets.flatMap((dataset) => griddedVariables(dataset, choices));
  }

  /** The files, for messages. */
  get paths(): string {
    return this.datasets.map(({ path }) => path).join(" with ");
  }

  get contents(): string {
    const names = [...new Set(this.variables.map(({ name }) => name))];
    return names.length > 0
      ? `It has ${abridged(names)}.`
      : 'It has no variable with latitude and longitude dimensions. If it is a zonal mean, give each variable the attribute cell_methods = "lon: mean".';
  }

  /** The variable that the user names for a field, or else the likeliest among those that `may` be it. */
  find(field: string, role: Role, may: (variable: GriddedVariable) => boolean = () => true): Found | undefined {
    const { names, section } = this.choices;
    const name = names?.[field];
    const candidates = this.variables.filter((variable) =>
      name === undefined
        ? likeness(variable.stored, role) > 0 && may(variable) && !(role.isSurface && variable.levelCount > 0)
        : variable.name === name,
    );
    const known = this.variables.map((each) => each.name);
    if (name !== undefined && candidates.length === 0)
      badInput(
        `${section}.names.${field}: ${this.paths} has no gridded variable ${name}. ${suggest(name, known, this.aliases)}`,
      );
    // A field on many levels goes before one at the ground, whatever their names.
    const merit = (variable: GriddedVariable): number =>
      (role.isSurface ? -10 : 10) * variable.levelCount -
      5 * variable.unpicked.length +
      likeness(variable.stored, role);
    const [variable, rival] = candidates.sort((a, b) => merit(b) - merit(a));
    if (rival && merit(rival) === merit(variable) && !role.isSurface) {
      const fix =
        rival.name === variable.name
          ? "Give only one of those files, or join their times with cdo mergetime"
          : `Choose with ${section}.names.${field}`;
      badInput(`both ${variable.what} and ${rival.what} could be the ${role.noun}. ${fix}.`);
    }
    return variable && { field, role, variable };
  }

  require(field: string, role: Role): Found {
    return (
      this.find(field, role) ??
      badInput(
        `${this.paths} has no ${role.noun} under a usual name. ${this.contents} Name it with ${this.choices.section}.names.${field}.`,
      )
    );
  }

  /** A file with one variable needs no usual name. */
  requireOrOnly(field: string, role: Role): Found {
    const [only, second] = this.variables;
    return only && !second && !this.choices.names?.[field]
      ? { field, role, variable: only }
      : this.require(field, role);
  }

  read(found: Found, request: FieldRequest): ReadField {
    const { field, role, variable } = found;
    const { target, record, oneLayer } = request;
    const vertical = variable.vertical();
    if (role.isSurface && vertical) {
      badInput(
        `${variable.what} is ${variable.levelCount > 1 ? "on " : ""}${levelsText(vertical)}, so it is not the ${role.noun}. Give the file with the fields at the ground.`,
      );
    }
    const followsGround = vertical?.b.some(Boolean);
    const reading = this.readingOf(found, request, vertical);
    const wanted =
      vertical && oneLayer && !followsGround ? this.around(variable, vertical, oneLayer.pressure) : vertical;
    let levels = wanted;
    let result = readOnGrid(variable, target, {
      ...reading,
      indices: levels?.indices ?? [0],
      pressures: followsGround ? undefined : levels?.a,
    });
    if (result.gaps > 0 && vertical && wanted !== vertical && wanted && wanted.a[0] > vertical.a[0]) {
      // The gaps are filled from the levels above.
      levels = vertical;
      result = {
        ...readOnGrid(variable, target, { ...reading, indices: vertical.indices, pressures: vertical.a }),
        least: result.least,
        most: result.most,
      };
    }
    const whole: Sampled = {
      latitudes: target.latitudes,
      a: levels?.a ?? [0],
      b: levels?.b ?? [0],
      levels: result.levels,
      ...(vertical &&
        followsGround && {
          ps: this.surfaceUnder(variable, vertical, request),
          below: role.quantity === "temperature" ? LAPSE_EXPONENT : undefined,
        }),
      ...(role.quantity === "height" && { below: "slope" }),
    };
    const seen = {
      field,
      quantity: role.quantity,
      conversion: reading.conversion,
      least: result.least,
      most: result.most,
      top: wanted && !followsGround ? wanted.a[0] : undefined,
    };
    const units = this.unitsOf(found);
    const isConverted = reading.conversion.scale !== 1 || reading.conversion.offset;
    const parts = [
      variable.isZonalMean && "a zonal mean",
      wanted && levelsText(wanted),
      variable.dateOf(reading.record) ?? (variable.records > 1 && `record ${record}`),
      ...Object.entries(this.choices.select ?? {}).map(
        ([name, index]) => variable.stored.dimensions.includes(name) && `index ${index} of ${name}`,
      ),
      isConverted ? `converted from ${units}` : units && `in ${units}`,
      rangeText(seen),
      result.gaps > 0 && `${result.gaps} gaps ${role.isPatchy ? "filled from the sides" : "under the ground filled"}`,
    ];
    return {
      sampled:
        oneLayer && whole.levels.length > 1 ? this.atPressure(variable, whole, target, oneLayer.pressure) : whole,
      least: result.least,
      most: result.most,
      note: `${field}: ${variable.name} of ${variable.dataset.path}, ${parts.filter(Boolean).join(", ")}.`,
      warning: this.doubt(found, seen) ?? this.contradiction(found),
    };
  }

  /** Whether this model wrote it, for what may be any planet. */
  isOurs({ variable }: Found): boolean {
    return /^BOB /.test(textAttribute(variable.dataset, "source") ?? "");
  }

  private unitsOf({ field, variable }: Found): string | undefined {
    return this.choices.units?.[field] ?? textAttribute(variable.stored, "units");
  }

  private readingOf(
    found: Found,
    { record, floor }: Pick<FieldRequest, "record" | "floor">,
    vertical?: Vertical,
  ): Omit<Reading, "indices"> {
    const { field, role, variable } = found;
    const key = `${this.choices.section}.units.${field}`;
    const isFixed = field === "orography" ? variable.records < record : role.isPatchy && variable.axisOf("time") < 0;
    return {
      record: isFixed ? 1 : record,
      quantity: role.quantity,
      conversion: requireConversion(variable.what, this.unitsOf(found), role.quantity, this.planet.gravity, key),
      floor,
      isPatchy: role.isPatchy,
      isUnderground: (lon, lat, p) => !!vertical && p > this.leastSurfacePressure(lon, lat, record),
    };
  }

  /** Refuses an impossible range, and returns the warning for an unlikely one. */
  private doubt(found: Found, seen: Parameters<typeof misfitOf>[0]): string | undefined {
    const { planet, choices } = this;
    // This model writes no Celsius, so such a file has been edited.
    const isAsWritten = this.isOurs(found) && !seen.conversion.offset;
    const misfit = misfitOf(
      seen,
      planet,
      planet.name === "earth" && Math.abs(planet.gravity - 9.8) < 0.1 && !isAsWritten,
    );
    if (!misfit) return undefined;
    const key = `${choices.section}.units.${found.field}`;
    const fix = misfit.likelyUnits
      ? `If its units are really ${misfit.likelyUnits}, give ${key} = "${misfit.likelyUnits}"`
      : seen.quantity === "fraction"
        ? "It must lie between 0 and 1"
        : `Check the planet, and its units, which ${key} can correct`;
    const units = this.unitsOf(found);
    const text = `${found.variable.what}, ${units ? `in "${units}"` : "with no units"}, runs from ${rangeText(seen)}, which is ${misfit.isImpossible ? "impossible" : "unlikely"} for the ${found.role.noun}. ${fix}.`;
    return misfit.isImpossible ? badInput(text) : text;
  }

  /** A geopotential that was divided by gravity often keeps its units, and no range can show that of a ground. */
  private contradiction({ field, role, variable }: Found): string | undefined {
    const { units, section } = this.choices;
    const [stated, long, standard] = ["units", "long_name", "standard_name"].map(
      (name) => textAttribute(variable.stored, name) ?? "",
    );
    if (role.quantity !== "height" || units?.[field] !== undefined || !isGeopotential(stated)) return undefined;
    const clue = /[[(](gp)?m[\])]|\bin (m|met(er|re)s)$/i.test(long)
      ? `long_name "${long}"`
      : /^(surface_altitude|geopotential_height)$/.test(standard) && `standard_name ${standard}`;
    return clue
      ? `${variable.what} is divided by gravity, since its units are "${stated}", but its ${clue} says metres. Say which with ${section}.units.${field} = "m" or "m2 s-2".`
      : undefined;
  }

  /** The levels that a pressure lies on or between. */
  private around(
    variable: GriddedVariable,
    vertical: Vertical,
    pressure = vertical.a.length > 1 ? Number.NaN : vertical.a[0],
  ): Vertical {
    const { a, b, indices } = vertical;
    const [first, last] = [
      a.findLastIndex((p) => p <= pressure * (1 + 1e-6)),
      a.findIndex((p) => p >= pressure * (1 - 1e-6)),
    ];
    if (first < 0 || last < 0)
      this.refusePressure(variable, `the levels ${abridged(a.map((p) => short(p / 100, 6)))} hPa`);
    return { a: a.slice(first, last + 1), b: b.slice(first, last + 1), indices: indices.slice(first, last + 1) };
  }

  private refusePressure(variable: GriddedVariable, levels: string): never {
    return badInput(
      `${variable.what} has ${levels}. Choose a pressure among them with --${this.choices.section}.pressure, or use equations with levels.`,
    );
  }

  private atPressure(
    variable: GriddedVariable,
    whole: Sampled,
    { latitudes, longitudes }: TargetPoints,
    pressure = Number.NaN,
  ): Sampled {
    const { a, b, ps } = whole;
    const highest = ps?.reduce((most, each) => Math.max(most, each)) ?? 0;
    const [top, bottom] = [a[0] + b[0] * highest, ps ? highest : a[a.length - 1]];
    if (!(pressure >= top * (1 - 1e-6) && pressure <= bottom * (1 + 1e-6)))
      this.refusePressure(variable, `levels from ${short(top / 100)} to ${short(bottom / 100)} hPa`);
    const at = lookUpIn(whole);
    const level = Float64Array.from(latitudes.flatMap((lat) => longitudes.map((lon) => at(lon, lat, pressure))));
    return { latitudes, a: [pressure], b: [0], levels: [level] };
  }

  private surfaceUnder(variable: GriddedVariable, vertical: Vertical, request: FieldRequest): Float64Array {
    const stated = this.choices.names?.ps
      ? undefined
      : this.variables.find(({ name }) => name === vertical.surfaceName);
    const found = stated ? { field: "ps", role: ROLES.ps, variable: stated } : this.find("ps", ROLES.ps);
    if (!found) {
      badInput(
        `${variable.what} is on ${levelsText(vertical)}, which need the surface pressure. Add the file that has it, or name it with ${this.choices.section}.names.ps.`,
      );
    }
    return this.read(found, { target: request.target, record: request.record }).sampled.levels[0];
  }

  /** Above this pressure a gap cannot be under the ground. */
  private leastSurfacePressure(lon: number, lat: number, record: number): number {
    if (!this.surfaces.has(record)) {
      this.surfaces.clear();
      this.surfaces.set(record, this.wholeSurfacePressure(record));
    }
    const surface = this.surfaces.get(record);
    return surface ? MASK_MARGIN * surface.at(lon, lat) : HIGHEST_GROUND * this.planet.pressure;
  }

  private wholeSurfacePressure(record: number): Lattice | undefined {
    const found = this.find("ps", ROLES.ps);
    if (!found || found.variable.records < record || !conversionOf(this.unitsOf(found) ?? "", "pressure", 1))
      return undefined;
    const [longitudes, latitudes] = [found.variable.longitudes.values, found.variable.latitudes().values];
    const [values] = this.read(found, { target: { latitudes, longitudes }, record }).sampled.levels;
    return new Lattice(values, longitudes, latitudes, false);
  }
}
