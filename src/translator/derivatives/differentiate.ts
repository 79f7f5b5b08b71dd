// From a kernel to its tangent and its adjoint. One that has products also gets a copy that saves what the adjoint needs.

import { DERIVED, type DerivativeFacts } from "../../kernels/back-ends.js";
import { everyOperation, type Machine, type Operation } from "../operations.js";
import { type Kernel, translateDifferentiable } from "../translate.js";
import { activeOperations, changesState, kindOf } from "./activity.js";
import { deriveAdjoint } from "./adjoint.js";
import { Derivation, type Original } from "./derivation.js";
import { deriveTangent } from "./tangent.js";

/** What cannot be computed again later: variables, and what is loaded from a view that a step rewrites. */
function fleetingValues(kernel: Kernel): Set<Operation> {
  const all = everyOperation(kernel.operations);
  const isLoaded = ({ type, places = [] }: Operation): boolean =>
    type !== "none" && places.some((place) => kindOf(kernel, place) !== "table");
  const isUsedOnce = (value: Operation): boolean => all.filter(({ operands }) => operands.includes(value)).length === 1;
  // A difference takes one row, where its terms would take two.
  const isDifference = ({ code, operands }: Operation): boolean =>
    code === "-" && operands.every((operand) => isLoaded(operand) && isUsedOnce(operand));
  return new Set(all.filter((each) => isLoaded(each) || isDifference(each) || /^(variable|read)$/.test(each.code)));
}

/** The vectors that occur at most once for each point of a row. */
function valuesByPoint(kernel: Kernel, block: readonly Operation[]): Operation[] {
  return block.flatMap((operation) => {
    const { code, type, numbers, blocks, places = [] } = operation;
    if (blocks) return code === "loop" && !numbers[0] ? [] : blocks.flatMap((inner) => valuesByPoint(kernel, inner));
    return type === "doubles" && !places.some((place) => kindOf(kernel, place) === "coefficients") ? [operation] : [];
  });
}

function deriveSaving(derivation: Derivation): void {
  const repeat = (block: readonly Operation[]): void => {
    for (const operation of block) {
      if (operation.blocks) derivation.nest(operation, repeat);
      else derivation.copy(operation);
      if (derivation.original.saved.includes(operation)) derivation.save(operation);
    }
  };
  repeat(derivation.original.kernel.operations);
}

function differentiate(kernel: Kernel, machine: Machine): { kernels: Kernel[]; savedRows: number } {
  const derived = (
    original: Original,
    derive: typeof deriveTangent,
    suffix: string,
  ): ReturnType<Derivation["finish"]> => {
    const derivation = new Derivation(original);
    derive(derivation);
    return derivation.finish(suffix);
  };
  const [active, fleeting] = [activeOperations(kernel), fleetingValues(kernel)];
  const generous = { kernel, machine, active, fleeting, saved: valuesByPoint(kernel, kernel.operations) };
  const original = { ...generous, saved: [...new Set(derived(generous, deriveAdjoint, "").needs)] };
  const kernels = [
    ...(original.saved.length > 0 ? [derived(original, deriveSaving, DERIVED.saving)] : []),
    derived(original, deriveTangent, DERIVED.tangent),
    derived(original, deriveAdjoint, DERIVED.adjoint),
  ];
  return { kernels: kernels.map((each) => each.kernel), savedRows: original.saved.length };
}

/** `plain` are all the kernels of those files, for the same machine. */
export function derivativesOf(
  paths: readonly string[],
  machine: Machine,
  plain: readonly Kernel[],
): { kernels: Kernel[]; facts: DerivativeFacts } {
  const results = translateDifferentiable(paths, machine).map((kernel) => ({
    name: kernel.name,
    ...differentiate(kernel, machine),
  }));
  const savedRows = Object.fromEntries(results.map(({ name, savedRows }) => [name, savedRows]));
  const underived = plain
    .filter((kernel) => !(kernel.name in savedRows) && changesState(kernel))
    .map(({ name }) => name);
  return { kernels: results.flatMap(({ kernels }) => kernels), facts: { savedRows, underived } };
}
