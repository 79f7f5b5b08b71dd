// Walks a kernel's syntax. Every call is inlined, and what is known at build time is computed, so that only loops,
// branches and arithmetic reach the writer.

import { relative } from "node:path";
import type * as Syntax from "@babel/types";
import { intrinsics } from "./intrinsics.js";
import { binary, choice, negative } from "./operators.js";
import { typeName, typeOf } from "./parameters.js";
import { isLanguage, sourceFile } from "./sources.js";
import {
  Closure,
  type Kind,
  known,
  Members,
  Scope,
  Span,
  Unsupported,
  unsupported,
  type Value,
  Variable,
  View,
} from "./values.js";
import { asIndex, type Writer } from "./writer.js";

const VARIABLE_KINDS: Readonly<Record<string, Kind>> = { Int: "int", number: "real", Lanes: "lanes" };
const MATH = new Members(new Map((["PI", "LN2", "SQRT2", "SQRT1_2"] as const).map((name) => [name, () => Math[name]])));

/** A kernel that is outside the language, with its file and line. */
export class KernelError extends Error {}

type Returned = { readonly value: Value } | undefined;

export class Evaluator {
  private readonly intrinsics: Record<string, Value>;

  constructor(private readonly writer: Writer) {
    this.intrinsics = intrinsics(writer);
  }

  /** The names at the top of a file. */
  scopeOf(path: string): Scope {
    const { declarations, imports } = sourceFile(path);
    const scope = new Scope(path);
    scope.define("Math", () => MATH);
    for (const [local, from] of imports) {
      scope.define(local, () =>
        isLanguage(from.path) ? this.intrinsics[from.name] : this.scopeOf(from.path).lookUp(from.name),
      );
    }
    for (const [name, node] of declarations) {
      if (node.type === "FunctionDeclaration") scope.define(name, () => new Closure(node, scope));
      if (node.type === "VariableDeclarator") scope.define(name, () => this.evaluate(node.init, scope));
    }
    return scope;
  }

  located<T>(node: Syntax.Node, { file }: Scope, task: () => T): T {
    try {
      return task();
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      throw new KernelError(`${relative(".", file)}, line ${node.loc?.start.line}: ${error.message}.`);
    }
  }

  call(callee: Value, values: Value[]): Value {
    if (typeof callee === "function") return callee(...values);
    if (!(callee instanceof Closure)) return unsupported("this is not a function");
    const { params, body } = callee.node;
    const scope = callee.scope.inner();
    for (const [i, pattern] of params.entries()) this.bind(pattern, values[i], scope);
    return body.type === "BlockStatement" ? this.execute(body, scope)?.value : this.evaluate(body, scope);
  }

  private bind(pattern: Syntax.Node, value: Value, scope: Scope): void {
    if (pattern.type === "Identifier") {
      scope.define(pattern.name, () => value);
    } else if (pattern.type === "AssignmentPattern") {
      this.bind(pattern.left, value ?? this.evaluate(pattern.right, scope), scope);
    } else if (pattern.type === "ArrayPattern") {
      for (const [i, part] of pattern.elements.entries()) if (part) this.bind(part, this.element(value, i), scope);
    } else if (pattern.type === "ObjectPattern") {
      for (const part of pattern.properties) {
        if (part.type !== "ObjectProperty") unsupported("a rest pattern is not part of the kernel language");
        this.bind(part.value, this.member(value, typeName(part.key)), scope);
      }
    } else {
      unsupported("this pattern is not part of the kernel language");
    }
  }

  private execute(node: Syntax.Node, scope: Scope): Returned {
    return this.located(node, scope, () => {
      switch (node.type) {
        case "BlockStatement": {
          const inner = scope.inner();
          return this.inTurn(node.body, (statement) => this.execute(statement, inner));
        }
        case "ReturnStatement":
          return { value: this.evaluate(node.argument, scope) };
        case "ExpressionStatement":
          return void this.evaluate(node.expression, scope);
        case "VariableDeclaration":
          for (const { id, init } of node.declarations) {
            const value = this.evaluate(init, scope);
            const kind =
              node.kind === "const"
                ? undefined
                : (VARIABLE_KINDS[typeName(typeOf(id))] ?? unsupported("a variable is an Int, a number or Lanes"));
            this.bind(id, kind ? this.writer.variable(kind, value) : value, scope);
          }
          return undefined;
        case "IfStatement":
          return this.branch(node, scope);
        case "ForOfStatement":
          return this.loop(node, scope);
        default:
          return unsupported(`${node.type} is not part of the kernel language`);
      }
    });
  }

  private inTurn<T>(items: readonly T[], run: (item: T) => Returned): Returned {
    for (const item of items) {
      const returned = run(item);
      if (returned) return returned;
    }
    return undefined;
  }

  /** A block that the running kernel may skip or repeat. */
  private guarded(node: Syntax.Node, scope: Scope): void {
    if (this.execute(node, scope)) unsupported("a return cannot depend on a value of the run");
  }

  private branch({ test, consequent, alternate }: Syntax.IfStatement, scope: Scope): Returned {
    const condition = this.evaluate(test, scope);
    if (typeof condition === "boolean") {
      const taken = condition ? consequent : alternate;
      return taken ? this.execute(taken, scope) : undefined;
    }
    this.writer.block(`if (${this.writer.code(condition, "flag")})`, () => this.guarded(consequent, scope));
    if (alternate) this.writer.block("else", () => this.guarded(alternate, scope));
    return undefined;
  }

  private loop({ left, right, body }: Syntax.ForOfStatement, scope: Scope): Returned {
    const { writer } = this;
    const items = this.evaluate(right, scope);
    const withItem = (item: Value): Scope => {
      const inner = scope.inner();
      this.bind(left.type === "VariableDeclaration" ? left.declarations[0].id : left, item, inner);
      return inner;
    };
    if (Array.isArray(items)) return this.inTurn(items, (item) => this.execute(body, withItem(writer.read(item))));
    if (!(items instanceof Span)) return unsupported("a loop runs over a list, a range, lanes or points");
    return void writer.loop(items, (index) => this.guarded(body, withItem(index)));
  }

  private evaluate(node: Syntax.Node | null | undefined, scope: Scope): Value {
    if (!node) return undefined;
    const { writer } = this;
    const of = (part: Syntax.Node | null): Value => this.evaluate(part, scope);
    const list = (parts: readonly (Syntax.Node | null)[]): Value[] =>
      parts.flatMap((part) => (part?.type === "SpreadElement" ? of(part.argument) : [of(part)]));
    return this.located(node, scope, (): Value => {
      switch (node.type) {
        case "NumericLiteral":
        case "BooleanLiteral":
          return node.value;
        case "Identifier":
          return writer.read(scope.lookUp(node.name));
        case "ArrayExpression":
          return list(node.elements);
        case "ObjectExpression":
          return this.record(node, scope);
        case "ArrowFunctionExpression":
          return new Closure(node, scope);
        case "CallExpression":
          return this.call(of(node.callee), list(node.arguments));
        case "MemberExpression":
          return node.computed
            ? this.element(of(node.object), of(node.property))
            : this.member(of(node.object), typeName(node.property));
        case "BinaryExpression":
          return binary(writer, node.operator, of(node.left), of(node.right));
        case "UnaryExpression":
          return node.operator === "-"
            ? negative(writer, of(node.argument))
            : unsupported(`the operator ${node.operator} is not part of the kernel language`);
        case "ConditionalExpression": {
          const test = of(node.test);
          if (typeof test === "boolean") return of(test ? node.consequent : node.alternate);
          return choice(writer, test, of(node.consequent), of(node.alternate));
        }
        case "AssignmentExpression":
          return this.assign(node, scope);
        default:
          return unsupported(`${node.type} is not part of the kernel language`);
      }
    });
  }

  private record({ properties }: Syntax.ObjectExpression, scope: Scope): Members {
    const members = properties.map((property): [string, () => Value] => {
      if (property.type !== "ObjectProperty") return unsupported("a record has only named values");
      const value = this.evaluate(property.value, scope);
      return [typeName(property.key), () => value];
    });
    return new Members(new Map(members));
  }

  private assign({ operator, left, right }: Syntax.AssignmentExpression, scope: Scope): undefined {
    const isElement = left.type === "MemberExpression" && left.computed;
    const [owner, index] = isElement ? [left.object, left.property].map((part) => this.evaluate(part, scope)) : [];
    const target = Array.isArray(owner)
      ? owner[known(index, "a place in a list")]
      : isElement
        ? owner
        : scope.lookUp(typeName(left));
    const before = operator === "=" ? undefined : isElement ? this.element(owner, index) : this.writer.read(target);
    const given = this.evaluate(right, scope);
    const value = operator === "=" ? given : binary(this.writer, operator.slice(0, -1), before, given);
    if (owner instanceof View) this.writer.store(owner, asIndex(index), value);
    else if (target instanceof Variable) this.writer.assign(target, value);
    else unsupported("only a variable or an element of a view can be assigned to");
  }

  private element(owner: Value, index: Value): Value {
    if (owner instanceof View) return this.writer.load(owner, asIndex(index));
    if (!Array.isArray(owner)) return unsupported("only a view or a list has elements");
    return (
      this.writer.read(owner[known(index, "a place in a list")]) ?? unsupported("this is beyond the end of the list")
    );
  }

  private member(owner: Value, name: string): Value {
    if (owner instanceof View && name === "from")
      return (start) => new View(owner.element, owner.start, owner.offset.plus(asIndex(start)));
    if (Array.isArray(owner) && (name === "map" || name === "flatMap")) {
      const wrapped = (value: Value): Value => (name === "map" ? [value] : value);
      return (each) => owner.flatMap((item, i) => wrapped(this.call(each, [this.writer.read(item), i])));
    }
    if (Array.isArray(owner) && name === "reduce")
      return (each) =>
        owner.reduce((total, item) => this.call(each, [this.writer.read(total), this.writer.read(item)]));
    const length = Array.isArray(owner) ? () => owner.length : owner instanceof View ? owner.length : undefined;
    const found = owner instanceof Members ? owner.members.get(name) : name === "length" ? length : undefined;
    return found ? found() : unsupported(`.${name} is not part of the kernel language`);
  }
}
