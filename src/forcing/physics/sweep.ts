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
import { RowStack, type Stacked } from "../../transforms/row-stack.js";
import { guarded, type MovingColumn, newColumn } from "./column.js";

/** A member of `rate`, by a name such as rate.tracers.q. A number is one for the whole column. */
interface Result extends Stacked {
  readonly name: string;
  readonly owner: Record<string, unknown>;
  readonly key: string;
}

const NUMBERS = ["lon", "lat", "time", "span", "ps", "orography"] as const;

function byName<Value>(names: readonly string[], value: (name: string) => Value): Record<string, Value> {
  return Object.fromEntries(names.map((name) => [name, value(name)]));
}

/** Calls physics on each column of a band, and leaves what it gives in rows. */
export class ColumnSweep {
  private readonly column: MovingColumn;
  private readonly rate: Rate;
  private readonly sources: readonly Rows[];
  private readonly state: RowStack;
  private readonly results: RowStack;
  private readonly arrays: Result[] = [];
  private readonly numbers: Result[] = [];
  private readonly surfacePressure: Rows;
  private readonly ground: Rows;

  constructor(
    private readonly air: Air,
    private readonly physics: readonly Physics[],
    private readonly surface: Readonly<Record<string, GridField>>,
  ) {
    const { core, equations, tracers } = air.view.fluid;
    const { count } = core.levels;
    const mass = air.mass();
    const fields = ["u", "v", ...(equations.mass ? [equations.mass.field.name] : [])];
    const declared = (part: "outputs" | "profiles"): string[] =>
      physics.flatMap((each) => Object.keys(each[part] ?? {}));
    const [tracerNames, surfaceNames] = [tracers.map(({ name }) => name), Object.keys(surface)];
    // The one that these equations lack is there as undefined, so that physics may ask which it has.
    const lacking = { h: undefined, temp: undefined };
    this.surfacePressure = air.surfacePressure();
    this.ground = groundHeight(air.view);

    this.sources = [
      air.pressure("half"),
      air.pressure("full"),
      air.wind("east"),
      air.wind("north"),
      ...(mass ? [mass] : []),
      ...tracers.map((tracer) => air.mixingRatio(tracer)),
    ];
    this.state = new RowStack(
      core.sphere,
      this.sources.map((_, index) => (index === 0 ? count + 1 : count)),
    );
    const given = this.state.fields.values();
    const nextGiven = (): Float64Array | undefined => given.next().value?.values;
    const members = {
      // NaN, not 0, so that V8 stores these as doubles from the start.
      ...byName(NUMBERS, () => Number.NaN),
      step: core.step,
      ...lacking,
      ...byName(["pHalf", "p", ...fields], nextGiven),
      tracers: guarded("column.tracers", byName(tracerNames, nextGiven)),
      surface: guarded(
        "column.surface",
        byName(surfaceNames, () => Number.NaN),
      ),
    };
    this.column = newColumn(members as unknown as MovingColumn, core.planet);

    const [byLevel, single] = [
      [...fields, ...tracerNames, ...declared("profiles")],
      [...surfaceNames, ...declared("outputs")],
    ];
    this.results = new RowStack(core.sphere, [...byLevel.map(() => count), ...single.map(() => 1)]);
    const places = [...this.results.fields];
    const part = (name: string, keys: readonly string[], list: Result[], more: () => object = () => ({})): object => {
      const own = places.splice(0, keys.length);
      const values = byName(keys, (key) => (list === this.arrays ? own[keys.indexOf(key)].values : 0));
      const owner = guarded(name, { ...more(), ...values });
      list.push(...keys.map((key, index) => ({ ...own[index], name: `${name}.${key}`, owner, key })));
      return owner;
    };
    this.rate = part("rate", fields, this.arrays, () => ({
      ...lacking,
      tracers: part("rate.tracers", tracerNames, this.arrays),
      profiles: part("rate.profiles", declared("profiles"), this.arrays),
      surface: part("rate.surface", surfaceNames, this.numbers),
      outputs: part("rate.outputs", declared("outputs"), this.numbers),
    })) as Rate;
  }

  /** They hold the band that was swept last. */
  rowsOf(name: string): readonly Row[] {
    return [...this.arrays, ...this.numbers].find((each) => each.name === name)?.rows ?? [];
  }

  sweep(band: Band, time: number, span: number): void {
    const { column, rate, physics, state, results, numbers } = this;
    const { sphere, kernels } = this.air.view;
    const [ps, ground] = [this.surfacePressure()[0], this.ground()[0]];
    const surface = Object.entries(this.surface).map(([name, { rows }]) => ({ name, row: rows[band.index] }));
    for (const [index, source] of this.sources.entries())
      for (const [k, row] of source().entries()) kernels.scaleRow(state.fields[index].rows[k], row, 1, 0);
    for (let i = 0; i < sphere.rowLength; i++) {
      column.lon = sphere.grid.longitudes[band.longitudeAt(i)];
      column.lat = band.latitudeAt(i).radians;
      column.time = time;
      column.span = span;
      column.ps = ps[i];
      column.orography = ground[i];
      column.forgetHeights();
      state.load(i);
      for (const { name, row } of surface) (column.surface as Record<string, number>)[name] = row[i];
      for (const each of physics) each.tendencies(column, rate);
      for (const { name, owner, key, values } of numbers) {
        if (typeof owner[key] !== "number")
          badInput(
            `your module's physics made ${name} something else than a number. For one by level, declare a profile.`,
          );
        values[0] = owner[key] as number;
        owner[key] = 0;
      }
      results.store(i);
    }
    this.checkResults(band, time);
  }

  private checkResults(band: Band, time: number): void {
    const { sphere, kernels } = this.air.view;
    for (const { name, owner, key, values } of this.arrays)
      if (owner[key] !== values)
        badInput(`your module's physics replaced the array ${name}. Add to its elements, as in ${name}[0] += x.`);
    for (const result of [...this.arrays, ...this.numbers]) {
      for (const [k, row] of result.rows.entries()) {
        if (kernels.zeroIfFinite(row) === 0) continue;
        const i = row.findIndex((value) => !Number.isFinite(value));
        const [lon, lat] = [sphere.grid.longitudes[band.longitudeAt(i)], band.latitudeAt(i).radians];
        const place = `longitude ${short(lon / DEGREE)}, latitude ${short(lat / DEGREE)}, on day ${short(time / DAY)}`;
        const name = this.arrays.includes(result) ? `${result.name}[${k}]` : result.name;
        badInput(`your module's physics gave ${row[i]} for ${name} at ${place}. It must give a finite number.`);
      }
    }
  }
}
