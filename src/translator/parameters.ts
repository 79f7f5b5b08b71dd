// A kernel's parameters, from their types. Each number or view that it uses gets a slot, which the caller fills.

import type { Node } from "@babel/types";
import { once } from "../base/arrays.js";
import type { Builder } from "./builder.js";
import { type Element, Index, type Operation, type Type, unsupported } from "./operations.js";
import { isLanguage, sourceFile } from "./sources.js";
import { Computed, Members, type Value, ViewValue } from "./values.js";

const VIEWS: Readonly<Record<string, Element | "reals">> = {
  Reals: "reals",
  Row: "reals",
  PerLatitude: "reals",
  Doubles: "doubles",
  DoubleRow: "doubles",
  ByDegree: "doubles",
  Ints: "ints",
  Views: "views",
  BigEndianSingles: "bigSingles",
  BigEndianDoubles: "bigDoubles",
};

/** The bytes at which a caller leaves a kernel's arguments, eight for each, and finds its result. */
export const ARGUMENTS = 64;

export interface ArgumentSlot {
  /** The JavaScript that gives its value, from the arguments p0, p1 and so on. That of an address gives the view. */
  readonly source: string;
  readonly operation: Operation;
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
  readonly slots: ArgumentSlot[] = [];
  /** They come before all other operations, wherever they are first used. */
  readonly loads: Operation[] = [];

  constructor(private readonly builder: Builder) {}

  /** A row as long as the one that `source` gives. */
  scratch(source: string): ViewValue {
    return this.view(this.builder.machine.reals, `scratch(${this.slots.length}, ${source}.length)`);
  }

  /** The value of the argument that `source` gives, whose type is written in that file. */
  of(type: Node, file: string, source: string): Value {
    if (type.type === "TSNumberKeyword") return new Computed([this.slot("double", source)]);
    if (type.type === "TSBooleanKeyword") return new Computed([this.slot("flag", source)]);
    if (type.type === "TSTypeLiteral") return new Members(this.members(type.members, file, source));
    return this.named(typeName(type), file, source);
  }

  private named(name: string, file: string, source: string): Value {
    if (isLanguage(file) && name === "Int") return Index.of(this.slot("int", source));
    const element = isLanguage(file) && Object.hasOwn(VIEWS, name) && VIEWS[name];
    if (element) return this.view(element === "reals" ? this.builder.machine.reals : element, source);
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

  private view(element: Element, source: string): ViewValue {
    const length = once(() => Index.of(this.slot("int", `${source}.length`)));
    return new ViewValue(element, this.slot("address", source), undefined, { source, length });
  }

  private slot(type: Type, source: string): Operation {
    const numbers = [ARGUMENTS + 8 * this.slots.length];
    const operation = this.builder.within(this.loads, () => this.builder.emit("argument", type, [], { numbers }));
    this.slots.push({ source, operation });
    return operation;
  }
}
