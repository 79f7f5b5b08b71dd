// From *.kernel.ts files to checked operations, and to the JavaScript that passes a kernel its arguments.

import type { FunctionDeclaration } from "@babel/types";
import { Builder } from "./builder.js";
import { checkOperations } from "./checks.js";
import { Evaluator } from "./evaluator.js";
import { intrinsics } from "./intrinsics.js";
import { KernelError, type Machine, type Operation } from "./operations.js";
import { ARGUMENTS, type ArgumentSlot, Parameters, typeOf } from "./parameters.js";
import { sourceFile } from "./sources.js";

export interface Kernel {
  readonly name: string;
  readonly parameters: readonly string[];
  readonly slots: readonly ArgumentSlot[];
  readonly operations: readonly Operation[];
}

interface KernelSource {
  readonly name: string;
  readonly path: string;
  readonly node: FunctionDeclaration;
}

/** An exported function is a kernel, unless another kernel file imports it as a helper. */
function kernelsIn(paths: readonly string[]): KernelSource[] {
  const files = paths.map(sourceFile);
  const helpers = files.flatMap(({ imports }) => [...imports.values()]);
  const kernels = files.flatMap(({ path, exported, declarations }) =>
    exported.flatMap((name) => {
      const node = declarations.get(name);
      const isHelper = helpers.some((helper) => helper.path === path && helper.name === name);
      return node?.type === "FunctionDeclaration" && !isHelper ? [{ name, path, node }] : [];
    }),
  );
  const twin = kernels.find(({ name }, i) => kernels.findIndex((other) => other.name === name) < i);
  if (twin) throw new KernelError(`${twin.path}: another file has a kernel called ${twin.name}.`);
  return kernels;
}

function translateKernel({ name, path, node }: KernelSource, machine: Machine, keepsSlopes = false): Kernel {
  const builder = new Builder(machine, keepsSlopes);
  const given = new Parameters(builder);
  const evaluator = new Evaluator(builder, intrinsics(builder, given));
  const [scope, parameters] = [evaluator.scopeOf(path), node.params.map((_, i) => `p${i}`)];
  evaluator.located(node, scope, () => {
    const values = node.params.map((parameter, i) => given.of(typeOf(parameter), path, parameters[i]));
    const result = evaluator.call(scope.lookUp(name), values);
    if (result !== undefined) builder.emit("result", "none", [builder.scalar(result, "double")]);
  });
  const { operations, slots } = given.finish();
  checkOperations(operations);
  return { name, parameters, operations, slots };
}

/** Throws a KernelError, which names the line, for anything outside the kernel language. */
export function translate(paths: readonly string[], machine: Machine): Kernel[] {
  const isNeeded = ({ path }: KernelSource): boolean => machine.reals === "doubles" || !sourceFile(path).isDoublesOnly;
  return kernelsIn(paths)
    .filter(isNeeded)
    .map((source) => translateKernel(source, machine));
}

/** The kernels whose bodies open with "differentiable", ready to be differentiated. */
export function translateDifferentiable(paths: readonly string[], machine: Machine): Kernel[] {
  return kernelsIn(paths)
    .filter(({ node }) => node.body.directives.some(({ value }) => value.value === "differentiable"))
    .map((source) => translateKernel(source, machine, true));
}

function callOf({ name, parameters, slots, operations }: Kernel): string {
  const stores = slots.map(({ source, operation: { type, numbers } }) =>
    type === "double"
      ? `doubles[${numbers[0] / 8}] = ${source};`
      : `words[${numbers[0] / 4}] = ${source}${type === "address" ? ".address" : ""};`,
  );
  const ending = operations.at(-1)?.code === "result" ? ` return doubles[${ARGUMENTS / 8}];` : "";
  return `${name}(${parameters.join(", ")}) { ${stores.join(" ")} ${name}();${ending} },`;
}

/** The source of a function of the compiled kernels and of their memory, which gives the kernels to call and the `facts`. */
export function callsOf(kernels: readonly Kernel[], facts: object = {}): string {
  const names = kernels.map(({ name }) => name).join(", ");
  const members = [
    ...kernels.map(callOf),
    ...Object.entries(facts).map(([key, fact]) => `${key}: ${JSON.stringify(fact)},`),
  ];
  return `({ ${names} }, words, doubles, scratch) => ({\n${members.join("\n")}\n});\n`;
}
