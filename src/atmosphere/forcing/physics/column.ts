// The objects that physics is handed. An unknown key is an error at its line, and the known ones cost nothing extra.

import { suggest } from "../../../base/errors.js";
import { exp, log } from "../../../base/math.js";
import type { Planet } from "../../../grid/planet.js";
import type { Column } from "../../fluid/experiment.js";
import { FIELDS } from "../../fluid/field-catalog.js";

/** What printing or awaiting an object looks for. */
const PROBED = ["toJSON", "then", "inspect", "href"];
const KEYS = { ...FIELDS, lon: { aliases: "longitude" }, lat: { aliases: "latitude" } };

/** A prototype, so that it is asked only for the keys that an object lacks. */
function guard(name: string): object {
  const refuse = (key: string | symbol, owner: object): never => {
    const own = Object.keys(owner).filter((each) => Reflect.get(owner, each) !== undefined);
    const known = name === "column" && own.includes("temp") ? [...own, "z", "zHalf", "exner", "logP"] : own;
    throw new TypeError(`${name} has no ${String(key)}. ${suggest(String(key), known, KEYS)}`);
  };
  return new Proxy(
    {},
    {
      get: (plain, key, owner) =>
        typeof key === "symbol" || key in plain || PROBED.includes(key) ? Reflect.get(plain, key) : refuse(key, owner),
      set: (_, key, __, owner) => refuse(key, owner),
    },
  );
}

/** An output that a built-in scheme has written already. `x = y` adds to it as `x += y` does, and reading it gives it. */
export class SharedOutput {
  private value = Number.NaN;
  private setAside = Number.NaN;
  private isRead = false;

  /** Before each physics in turn. */
  begin(value: number): void {
    this.value = value;
    this.setAside = 0;
    this.isRead = false;
  }

  get total(): number {
    return this.value + this.setAside;
  }

  readonly get = (): number => {
    this.isRead = true;
    return this.value;
  };

  readonly set = (value: number): void => {
    if (!this.isRead) this.setAside = this.get();
    this.value = value;
  };
}

/** One by one, which keeps V8's fast layout. Arrays stay writable, so that replacing one can get a message of our own. */
function withMembers<Members extends object>(owner: object, members: Members): Members {
  for (const [key, value] of Object.entries(members)) {
    const writable = typeof value === "number" || value instanceof Float64Array;
    const access = value instanceof SharedOutput ? { get: value.get, set: value.set } : { value, writable };
    Object.defineProperty(owner, key, { ...access, enumerable: true });
  }
  return owner as Members;
}

export function guarded<Members extends object>(name: string, members: Members): Members {
  return withMembers(Object.create(guard(name)), members);
}

type Given = Omit<Column, "z" | "zHalf" | "exner" | "logP">;
export type MovingColumn = { -readonly [Key in keyof Column]: Column[Key] } & { forgetHeights(): void };

/** Heights, ln p and the Exner function are computed when first asked for, and cached. */
class LazyColumn {
  readonly #full: Float64Array;
  readonly #half: Float64Array;
  readonly #scale: number;
  readonly #planet: Planet;
  readonly #logP: Float64Array;
  readonly #exner: Float64Array;
  #isCurrent = false;
  /** The surface pressure that `logP` and `exner` are for. */
  #ps = Number.NaN;

  constructor(levels: number, planet: Planet) {
    this.#full = new Float64Array(levels);
    this.#half = new Float64Array(levels + 1);
    this.#scale = planet.gasConstant / planet.gravity;
    this.#planet = planet;
    this.#logP = new Float64Array(levels);
    this.#exner = new Float64Array(levels);
  }

  get z(): Float64Array {
    this.#integrate();
    return this.#full;
  }

  get zHalf(): Float64Array {
    this.#integrate();
    return this.#half;
  }

  get logP(): Float64Array {
    this.#followPressure();
    return this.#logP;
  }

  get exner(): Float64Array {
    this.#followPressure();
    return this.#exner;
  }

  forgetHeights(): void {
    this.#isCurrent = false;
  }

  #followPressure(): void {
    const { p, ps } = this as unknown as Given;
    if (ps === this.#ps) return;
    for (let k = 0; k < p.length; k++) {
      this.#logP[k] = log(p[k] / this.#planet.pressure);
      this.#exner[k] = exp(this.#planet.kappa * this.#logP[k]);
    }
    this.#ps = ps;
  }

  /** dz = −(R T/g) d ln p, with T constant in a layer. */
  #integrate(): void {
    if (this.#isCurrent) return;
    const { temp, p, pHalf } = this as unknown as Given;
    if (!temp) throw new TypeError("column.z and column.zHalf need equations with a temperature.");
    for (let k = temp.length - 1; k >= 0; k--) {
      const [base, scaleHeight] = [this.#half[k + 1], this.#scale * temp[k]];
      this.#full[k] = base + scaleHeight * log(pHalf[k + 1] / p[k]);
      this.#half[k] = pHalf[k] > 0 ? base + scaleHeight * log(pHalf[k + 1] / pHalf[k]) : Number.POSITIVE_INFINITY;
    }
    this.#isCurrent = true;
  }
}

Object.setPrototypeOf(LazyColumn.prototype, guard("column"));

export function newColumn(members: Given, levels: number, planet: Planet): MovingColumn {
  return withMembers(new LazyColumn(levels, planet), members) as MovingColumn;
}
