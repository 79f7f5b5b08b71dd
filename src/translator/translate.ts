// From *.kernel.ts files to source for each back end, and to the JavaScript that passes a kernel its arguments.

import type { FunctionDeclaration } from "@babel/types";
import { Evaluator, KernelError } from "./evaluator.js";
import { Parameters, typeOf } from "./parameters.js";
import { sourceFile } from "./sources.js";
import { ARGUMENTS, type Target } from "./target.js";
import { Writer } from "./writer.js";

export interface Translation {
  /** In the target's language. */
  readonly kernels: string;
  /** The source of a function of the compiled kernels and of their memory, which gives the kernels to call. */
  readonly calls: string;
}

interface Kernel {
  readonly name: string;
  readonly path: string;
  readonly node: FunctionDeclaration;
}

/** An exported function is a kernel, unless another kernel file imports it as a helper. */
function kernelsIn(paths: readonly string[]): Kernel[] {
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

function translateKernel({ name, path, node }: Kernel, target: Target): { body: string; call: string } {
  const [writer, parameters] = [new Writer(target), new Parameters()];
  const evaluator = new Evaluator(writer);
  const scope = evaluator.scopeOf(path);
  const names = node.params.map((_, i) => `p${i}`);
  const hasResult = evaluator.located(node, scope, () => {
    const values = node.params.map((parameter, i) => parameters.of(typeOf(parameter), path, names[i]));
    const result = evaluator.call(scope.lookUp(name), values);
    if (result !== undefined) writer.statement(target.result(writer.code(result, "real")));
    return result !== undefined;
  });
  const { slots } = parameters;
  const loads = slots.map(
    ({ name: { kind, code }, bytes }) => `${target.declare(kind, code, target.argument(kind, bytes))};`,
  );
  const stores = slots.map(({ name, source, bytes }) =>
    name.kind === "real" ? `doubles[${bytes / 8}] = ${source};` : `words[${bytes / 4}] = ${source};`,
  );
  const ending = hasResult ? ` return doubles[${ARGUMENTS / 8}];` : "";
  return {
    body: [...loads, ...writer.statements()].join("\n"),
    call: `${name}(${names.join(", ")}) { ${stores.join(" ")} ${name}();${ending} },`,
  };
}

/** Throws a KernelError, which names the line, for anything outside the kernel language. */
export function translate(paths: readonly string[], target: Target): Translation {
  const kernels = kernelsIn(paths).map((kernel) => ({ ...kernel, ...translateKernel(kernel, target) }));
  const names = kernels.map(({ name }) => name).join(", ");
  return {
    kernels: target.file(new Map(kernels.map(({ name, body }) => [name, body]))),
    calls: `({ ${names} }, words, doubles) => ({\n${kernels.map(({ call }) => call).join("\n")}\n});\n`,
  };
}
