import { badInput } from "../../base/errors.js";
import { short } from "../../base/format.js";
import { type Air, groundHeight } from "../../fluid/air.js";
import type { Physics, Rate } from "../../fluid/experiment.js";
import type { Rows } from "../../fluid/view.js";
import { DEGREE } from "../../grid/grid.js";
import { DAY } from "../../grid/planet.js";
import type { Row } from "../../kernels/language.js";
import type { Band } from "../../transforms/band.js";
import type { GridField } from "../../transforms/grid-field.js";
import { guarded, type MovingColumn, newColumn } from "./column.js";

/** Numbers by level that go between the rows of a band and one of its columns. */
interface Inflow {
  readonly values: Float64Array;
  readonly rows: Rows;
}

interface Outflow {
  /** As the user spells it. */
  readonly name: string;
  readonly values: Float64Array;
  readonly rows: readonly Row[];
  readonly owner: object;
  readonly key: string;
}

/** A number for the whole column, in one of the objects of `rate`. */
interface Scalar extends Omit<Outflow, "values" | "owner"> {
  readonly owner: Record<string, number>;
}

function byName<Value>(names: readonly string[], value: (name: string) => Value): Record<string, Value> {
  return Object.fromEntries(names.map((name) => [name, value(name)]));
}

/** Calls physics on each column of a band, and leaves what it gives in rows. */
export class ColumnSweep {
  private readonly column: MovingColumn;
  private readonly rate: Rate;
  private readonly inflows: Inflow[] = [];
  private readonly outflows: Outflow[] = [];
  private readonly scalars: Scalar[] = [];
  private readonly surfacePressure: Rows;
  private readonly ground: Rows;

  constructor(
    private readonly air: Air,
    private readonly physics: readonly Physics[],
    private readonly surface: Readonly<Record<string, GridField>>,
  ) {
    const { core, equations, tracers } = air.view.fluid;
    const { count } = core.levels;
    const newArray = (): Float64Array => new Float64Array(count);
    const inflow = (rows: Rows): Float64Array => {
      const values = newArray();
      this.inflows.push({ values, rows });
      return values;
    };
    const massRows = air.mass();
    // The one that these equations lack is there as undefined, so that physics may ask which it has.
    const masses = (values: Float64Array | undefined) =>
      ({
        h: undefined,
        temp: undefined,
        ...(equations.mass && { [equations.mass.field.name]: values }),
      }) as unknown as Pick<Rate, "h" | "temp">;
    const declared = (part: "outputs" | "profiles"): string[] =>
      physics.flatMap((each) => Object.keys(each[part] ?? {}));
    const zeros = (names: readonly string[]): Record<string, number> => byName(names, () => 0);
    const tracerNames = tracers.map(({ name }) => name);
    this.surfacePressure = air.surfacePressure();
    this.ground = groundHeight(air.view);
    this.column = newColumn(
      {
        // NaN, not 0, so that V8 stores these as doubles from the start.
        ...(byName(["lon", "lat", "time", "span", "ps", "orography"], () => Number.NaN) as Pick<
          MovingColumn,
          "lon" | "lat" | "time" | "span" | "ps" | "orography"
        >),
        step: core.step,
        u: inflow(air.wind("east")),
        v: inflow(air.wind("north")),
        ...masses(massRows && inflow(massRows)),
        p: newArray(),
        pHalf: new Float64Array(count + 1),
        tracers: guarded(
          "column.tracers",
          byName(tracerNames, (name) => inflow(air.mixingRatio(tracers[tracerNames.indexOf(name)]))),
        ),
        surface: guarded("column.surface", zeros(Object.keys(surface))),
      },
      core.planet,
    );
    this.rate = guarded("rate", {
      u: newArray(),
      v: newArray(),
      ...masses(newArray()),
      tracers: guarded("rate.tracers", byName(tracerNames, newArray)),
      profiles: guarded("rate.profiles", byName(declared("profiles"), newArray)),
      surface: guarded("rate.surface", zeros(Object.keys(surface))),
      outputs: guarded("rate.outputs", zeros(declared("outputs"))),
    });
    this.collect("rate", this.rate);
  }

  /** By a name such as rate.tracers.q: its rows, which hold the band that was swept last. */
  rowsOf(name: string): readonly Row[] {
    return [...this.outflows, ...this.scalars].find((each) => each.name === name)?.rows ?? [];
  }

  sweep(band: Band, time: number, span: number): void {
    const { column, rate, physics, inflows, outflows, scalars } = this;
    const { sphere } = this.air.view;
    const [ps, ground, given] = [this.surfacePressure()[0], this.ground()[0], inflows.map(({ rows }) => rows())];
    const surface = Object.entries(this.surface).map(([name, { rows }]) => ({ name, row: rows[band.index] }));
    for (let i = 0; i < sphere.rowLength; i++) {
      column.lon = sphere.grid.longitudes[band.longitudeAt(i)];
      column.lat = band.latitudeAt(i).radians;
      column.time = time;
      column.span = span;
      column.orography = ground[i];
      this.setPressures(ps[i]);
      for (let j = 0; j < inflows.length; j++) takeColumn(inflows[j].values, given[j], i);
      for (const { name, row } of surface) (column.surface as Record<string, number>)[name] = row[i];
      for (const each of physics) each.tendencies(column, rate);
      for (const outflow of outflows) this.storeColumn(outflow, i);
      for (const scalar of scalars) this.storeNumber(scalar, i);
    }
  }

  private collect(prefix: string, owner: object): void {
    const { sphere } = this.air.view;
    for (const [key, values] of Object.entries(owner)) {
      const entry = { name: `${prefix}.${key}`, key };
      if (values instanceof Float64Array)
        this.outflows.push({ ...entry, owner, values, rows: sphere.newRows(values.length) });
      else if (values === 0) this.scalars.push({ ...entry, owner: owner as Scalar["owner"], rows: sphere.newRows(1) });
      else if (values) {
        this.collect(entry.name, values);
        Object.defineProperty(owner, key, { writable: false });
      } else Object.defineProperty(owner, key, { writable: false });
    }
  }

  private setPressures(ps: number): void {
    const { a, b } = this.air.view.fluid.core.levels;
    const { p, pHalf } = this.column;
    this.column.ps = ps;
    this.column.forgetHeights();
    pHalf[0] = a[0] + b[0] * ps;
    for (let k = 0; k < p.length; k++) {
      pHalf[k + 1] = a[k + 1] + b[k + 1] * ps;
      p[k] = (pHalf[k] + pHalf[k + 1]) / 2;
    }
  }

  private storeColumn({ name, owner, key, values, rows }: Outflow, i: number): void {
    if (Reflect.get(owner, key) !== values)
      badInput(`your module's physics replaced the array ${name}. Add to its elements, as in ${name}[0] += x.`);
    for (let k = 0; k < values.length; k++) {
      if (!Number.isFinite(values[k])) this.refuse(`${name}[${k}]`, values[k]);
      rows[k][i] = values[k];
      values[k] = 0;
    }
  }

  private storeNumber({ name, owner, key, rows }: Scalar, i: number): void {
    if (!Number.isFinite(owner[key])) this.refuse(name, owner[key]);
    rows[0][i] = owner[key];
    owner[key] = 0;
  }

  private refuse(name: string, value: unknown): never {
    const { lon, lat, time } = this.column;
    const place = `longitude ${short(lon / DEGREE)}, latitude ${short(lat / DEGREE)}, on day ${short(time / DAY)}`;
    return badInput(
      `your module's physics gave ${typeof value === "object" ? "an array or an object" : String(value)} for ${name} at ${place}. It must give a finite number.`,
    );
  }
}

function takeColumn(values: Float64Array, rows: readonly Row[], i: number): void {
  for (let k = 0; k < values.length; k++) values[k] = rows[k][i];
}
