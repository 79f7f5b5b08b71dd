// A kernel's parameters, from their types. Each number or view that it uses gets a slot, which the caller fills.

import type { Node } from "@babel/types";
import { isLanguage, sourceFile } from "./sources.js";
import { ARGUMENTS } from "./target.js";
import { Computed, type Element, Index, type Kind, Members, once, unsupported, type Value, View } from "./values.js";

const VIEWS: Readonly<Record<string, Element>> = {
  Doubles: "doubles",
  Row: "doubles",
  PerLatitude: "doubles",
  ByDegree: "doubles",
  Ints: "ints",
  Views: "views",
  BigEndianSingles: "bigSingles",
  BigEndianDoubles: "bigDoubles",
};

export interface Slot {
  /** The JavaScript that gives its value, from the arguments p0, p1 and so on. */
  readonly source: string;
  readonly bytes: number;
  readonly name: Computed;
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
  readonly slots: Slot[] = [];

  /** The value of the argument that `source` gives, whose type is written in that file. */
  of(type: Node, file: string, source: string): Value {
    if (type.type === "TSNumberKeyword") return this.slot("real", source);
    if (type.type === "TSBooleanKeyword") return this.slot("flag", source);
    if (type.type === "TSTypeLiteral") return new Members(this.members(type.members, file, source));
    return this.named(typeName(type), file, source);
  }

  private named(name: string, file: string, source: string): Value {
    if (isLanguage(file) && name === "Int") return Index.of(this.slot("int", source));
    if (isLanguage(file) && name in VIEWS) {
      const length = once(() => Index.of(this.slot("int", `${source}.length`)));
      return new View(VIEWS[name], this.slot("address", `${source}.address`), undefined, length);
    }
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
      const name = node.type === "TSPropertySignature" && typeName(node.key);
      if (name)
        members.set(
          name,
          once(() => this.of(typeOf(node), file, `${source}.${name}`)),
        );
    }
    return members;
  }

  private slot(kind: Kind, source: string): Computed {
    const name = new Computed(kind, `argument${this.slots.length}`);
    this.slots.push({ source, name, bytes: ARGUMENTS + 8 * this.slots.length });
    return name;
  }
}
