import { unsupported, type Value } from "./values.js";

export class Scope {
  private readonly names = new Map<string, () => Value>();

  constructor(
    /** The path of the source file. */
    readonly file: string,
    private readonly outer?: Scope,
  ) {}

  inner(): Scope {
    return new Scope(this.file, this);
  }

  define(name: string, value: () => Value): void {
    this.names.set(name, value);
  }

  lookUp(name: string): Value {
    const own = this.names.get(name);
    if (own) return own();
    return this.outer ? this.outer.lookUp(name) : unsupported(`${name} is not part of the kernel language`);
  }
}
