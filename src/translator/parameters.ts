// A kernel's parameters, from their types. Each number or view that it uses gets a slot, which the caller fills.

import type { Node } from "@babel/types";
import { once } from "../base/arrays.js";
import type { Builder } from "./builder.js";
import { type Element, Index, type Operation, type Type, unsupported, withoutUnused } from "./operations.js";
import { isLanguage, sourceFile } from "./sources.js";
import { Computed, Members, type Value, ViewValue } from "./values.js";

/**
 * What derivatives make of a view. `rows` and `coefficients` are active: they depend on the state, and have a shadow.
 * Any other view of the grid may be rewritten from one call to the next, and a `table` lasts for a whole step.
 */
export type ViewKind = "rows" | "coefficients" | "grid" | "table";

const VIEWS: Readonly<Record<string, [Element | "reals", ViewKind]>> = {
  Reals: ["reals", "grid"],
  Row: ["reals", "rows"],
  PerLatitude: ["reals", "grid"],
  Doubles: ["doubles", "table"],
  ActiveDoubles: ["doubles", "coefficients"],
  DoubleRow: ["doubles", "rows"],
  ByDegree: ["doubles", "table"],
  Ints: ["ints", "table"],
  Views: ["views", "table"],
  BigEndianSingles: ["bigSingles", "table"],
  BigEndianDoubles: ["bigDoubles", "table"],
};

/** The bytes at which a caller leaves a kernel's arguments, eight for each, and finds its result. */
export const ARGUMENTS = 64;

export interface ArgumentSlot {
  /** The JavaScript that gives its value, from the arguments p0, p1 and so on. That of an address gives the view. */
  readonly source: string;
  readonly operation: Operation;
  readonly kind?: ViewKind;
}

export function typeOf(node: Node): Node {
  const annotation = "typeAnnotation" in node ? node.typeAnnotation : undefined;
  return annotation?.type === "TSTypeAnnotation" ? annotation.typeAnnotation : unsupported("this needs a type");
}

export function typeName(type: Node): string {
  if (type.type === "TSNumberKeyword") return "number";
  const name =
    type.type === "TSTypeReference"
      ? type.typeName
      : type.type === "TSExpressionWithTypeArguments"
        ? type.expression
        : type;
  return name.type === "Identifier" ? name.name : "";
}

export class Parameters {
  private readonly slots: ArgumentSlot[] = [];
  /** They come before all other operations, wherever they are first used. */
  private readonly loads: Operation[] = [];

  constructor(private readonly builder: Builder) {}

  /** A row as long as the one that `source` gives. */
  scratch(source: string): ViewValue {
    return this.view("reals", "grid", `scratch(${this.slots.length}, ${source}.length)`);
  }

  /** The value of the argument that `source` gives, whose type is written in that file. */
  of(type: Node, file: string, source: string): Value {
    if (type.type === "TSNumberKeyword") return new Computed([this.slot("double", source)]);
    if (type.type === "TSBooleanKeyword") return new Computed([this.slot("flag", source)]);
    if (type.type === "TSTypeLiteral") return new Members(this.members(type.members, file, source));
    return this.named(typeName(type), file, source);
  }

  /** The builder's operations and the slots, without those that nothing uses. */
  finish(): { operations: Operation[]; slots: ArgumentSlot[] } {
    const operations = withoutUnused([...this.loads, ...this.builder.operations]);
    return { operations, slots: this.slots.filter(({ operation }) => operations.includes(operation)) };
  }

  private named(name: string, file: string, source: string): Value {
    if (isLanguage(file) && name === "Int") return Index.of(this.slot("int", source));
    if (isLanguage(file) && Object.hasOwn(VIEWS, name)) return this.view(...VIEWS[name], source);
    const { imports, declarations } = sourceFile(file);
    const [imported, node] = [imports.get(name), declarations.get(name)];
    if (imported) return this.named(imported.name, imported.path, source);
    if (node?.type !== "TSInterfaceDeclaration")
      return unsupported("a kernel takes only numbers, truth values, views, and interfaces of those");
    const inherited = (node.extends ?? []).flatMap((base) => [...(this.of(base, file, source) as Members).members]);
    return new Members(new Map([...inherited, ...this.members(node.body.body, file, source)]));
  }

  private members(nodes: readonly Node[], file: string, source: string): Map<string, () => Value> {
    const members = new Map<string, () => Value>();
    for (const node of nodes) {
      const name = node.type === "TSPropertySignature" && !node.optional && typeName(node.key);
      if (name)
        members.set(
          name,
          once(() => this.of(typeOf(node), file, `${source}.${name}`)),
        );
    }
    return members;
  }

  private view(element: Element | "reals", kind: ViewKind, source: string): ViewValue {
    const length = once(() => Index.of(this.slot("int", `${source}.length`)));
    const start = this.slot("address", source, kind);
    return new ViewValue(element === "reals" ? this.builder.machine.reals : element, start, undefined, {
      source,
      length,
    });
  }

  slot(type: Type, source: string, kind?: ViewKind): Operation {
    const numbers = [ARGUMENTS + 8 * this.slots.length];
    const operation = this.builder.within(this.loads, () => this.builder.emit("argument", type, [], { numbers }));
    this.slots.push({ source, operation, kind });
    return operation;
  }
}
