// The objects that physics is handed. An unknown key is an error at its line, and the known ones cost nothing extra.

import { suggest } from "../../base/errors.js";
import { log } from "../../base/math.js";
import type { Column } from "../../fluid/experiment.js";
import type { Planet } from "../../grid/planet.js";

/** What printing or awaiting an object looks for. */
const PROBED = ["toJSON", "then", "inspect", "href"];

/** A prototype, so that it is asked only for the keys that an object lacks. */
function guard(name: string): object {
  const refuse = (key: string | symbol, owner: object): never => {
    const own = Object.keys(owner).filter((each) => Reflect.get(owner, each) !== undefined);
    const known = name === "column" && own.includes("temp") ? [...own, "z", "zHalf"] : own;
    throw new TypeError(`${name} has no ${String(key)}. ${suggest(String(key), known)}`);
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

export function guarded<Members extends object>(name: string, members: Members): Members {
  return Object.setPrototypeOf(members, guard(name));
}

type Given = Omit<Column, "z" | "zHalf">;
export type MovingColumn = { -readonly [Key in keyof Column]: Column[Key] } & { forgetHeights(): void };

/** Heights cost two logarithms a level, so they are computed when first asked for. */
class WithHeights {
  readonly #full: Float64Array;
  readonly #half: Float64Array;
  readonly #scale: number;
  #isCurrent = false;

  constructor(levels: number, { gasConstant, gravity }: Planet) {
    this.#full = new Float64Array(levels);
    this.#half = new Float64Array(levels + 1);
    this.#scale = gasConstant / gravity;
  }

  get z(): Float64Array {
    this.#integrate();
    return this.#full;
  }

  get zHalf(): Float64Array {
    this.#integrate();
    return this.#half;
  }

  forgetHeights(): void {
    this.#isCurrent = false;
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

Object.setPrototypeOf(WithHeights.prototype, guard("column"));

export function newColumn(members: Given, planet: Planet): MovingColumn {
  const column = new WithHeights(members.p.length, planet);
  for (const [key, value] of Object.entries(members))
    Object.defineProperty(column, key, { value, writable: true, enumerable: true, configurable: true });
  return column as unknown as MovingColumn;
}
