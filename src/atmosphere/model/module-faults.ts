// Makes every fault in a user's module a message that says so, with its line or its place.

import { BobError, badInput, suggest } from "../../base/errors.js";
import { short } from "../../base/format.js";
import { DEGREE } from "../../grid/grid.js";
import type { Context, Field, Forcing, Point } from "../fluid/experiment.js";
import { FIELDS } from "../fluid/field-catalog.js";

const KEYS = { ...FIELDS, drag: { aliases: "friction rayleigh" } };

export const FORCING_KEYS = ["target", "rate", "source", "drag", "forceU", "forceV", "orography", "steady", "zonal"];

function describePoint({ lon, lat, p }: Point): string {
  return `longitude ${short(lon / DEGREE)}, latitude ${short(lat / DEGREE)}, ${short(p / 100)} hPa`;
}

export class UserModule {
  constructor(private readonly path: string) {}

  refuse(cause: string): never {
    return badInput(`your module ${this.path}: ${cause}`);
  }

  blame(error: unknown): never {
    if (error instanceof BobError) throw error;
    const { message = String(error), stack = "", name = "Error" } = error as Error;
    const frame = /(file:[^?\s]+)\?\S*bob-module:(\d+)/.exec(stack);
    const syntax = /^Error transforming (.*?): (.*) \((\d+):\d+\)$/s.exec(message);
    if (syntax) badInput(`your module ${syntax[1]}, line ${syntax[3]}: SyntaxError: ${syntax[2]}`);
    // Node names a CommonJS module by its path.
    const line = /^:(\d+)/.exec(stack.split(this.path)[1] ?? "")?.[1];
    const place = frame
      ? `${decodeURIComponent(new URL(frame[1]).pathname)}, line ${frame[2]}`
      : this.path + (line ? `, line ${line}` : "");
    return badInput(`your module ${place}: ${name}: ${message}`);
  }

  /** An export is a value, or a function of the context that gives one. */
  evaluate(given: unknown, context: Context): unknown {
    try {
      return typeof given === "function" ? given(context) : given;
    } catch (error) {
      return this.blame(error);
    }
  }

  field(name: string, given: unknown): Field {
    if (typeof given !== "function")
      this.refuse(`${name} must be a function of a point, as ({ lon, lat, p, time }) => 0.`);
    return (point) => {
      let value: unknown;
      try {
        value = given(point);
      } catch (error) {
        this.blame(error);
      }
      if (!Number.isFinite(value))
        this.refuse(`${name} gave ${String(value)} at ${describePoint(point)}. It must give a finite number.`);
      return value as number;
    };
  }

  /** An object of fields, with only the `known` keys if any are listed. */
  fields<T>(name: string, given: unknown, known?: readonly string[]): T {
    if (typeof given !== "object" || given === null || given instanceof Promise)
      this.refuse(`${name} must be an object of functions, or return one.`);
    // The methods of a class are not its instance's own entries.
    const methods = (known ?? []).flatMap((key): [string, unknown][] => {
      const value = Reflect.get(given, key);
      return Object.hasOwn(given, key) ? [] : [[key, value instanceof Function ? value.bind(given) : value]];
    });
    const entries = [...Object.entries(given), ...methods].filter(([, value]) => value !== undefined);
    const checked = entries.map(([key, value]) => {
      if (known && !known.includes(key))
        this.refuse(`${name} has the unknown key ${key}. ${suggest(key, known, KEYS)}`);
      if (known && (key === "steady" || key === "zonal")) return [key, value === true];
      return [
        key,
        known && key === "tracers" ? this.fields(`${name}.tracers`, value) : this.field(`${name}.${key}`, value),
      ];
    });
    return Object.fromEntries(checked);
  }

  forcing(given: unknown, nlon: number): Forcing {
    const forcing = this.fields<Forcing>("forcing", given, FORCING_KEYS);
    if (!forcing.target !== !forcing.rate) this.refuse("a relaxation needs both a target and a rate.");
    const fields = Object.entries(forcing).map(([key, value]) => [
      key,
      value instanceof Function ? this.heldTo(forcing, key, value, nlon) : value,
    ]);
    return Object.fromEntries(fields);
  }

  /** Now and then tries another longitude of the grid or another time, since a broken promise would give a wrong result in silence. */
  private heldTo({ steady, zonal }: Forcing, key: string, field: Field, nlon: number): Field {
    if (!steady && !zonal) return field;
    let calls = 0;
    return (point) => {
      const value = field(point);
      if (calls++ % 31 !== 0) return value;
      const differs = (moved: Partial<Point>): boolean =>
        Math.abs(field({ ...point, ...moved }) - value) > 1e-9 * Math.abs(value);
      const column = Math.round(((point.lon + calls) * nlon) / (2 * Math.PI)) % nlon;
      if (zonal && differs({ lon: (2 * Math.PI * column) / nlon }))
        this.refuse(`forcing.${key} depends on longitude. Remove zonal: true.`);
      if (steady && differs({ time: point.time + 12345 * calls }))
        this.refuse(`forcing.${key} depends on time. Remove steady: true.`);
      return value;
    };
  }
}
