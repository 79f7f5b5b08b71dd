// Which operations of a kernel are active: those that depend on an active view, and on which one depends.

import { everyOperation, isMask, KernelError, type Operation, type Place } from "../operations.js";
import type { ViewKind } from "../parameters.js";
import type { Kernel } from "../translate.js";
import { RULES } from "./slopes.js";

export function refuse({ where }: Operation, cause: string): never {
  throw new KernelError(`${where}: ${cause}, so this kernel cannot be differentiated.`);
}

export function kindOf({ slots }: Kernel, { start }: Place): ViewKind | undefined {
  return slots.find(({ operation }) => operation === start)?.kind;
}

function touchesActiveView(kernel: Kernel, { places = [] }: Operation): boolean {
  return places.some((place) => kindOf(kernel, place) === "rows" || kindOf(kernel, place) === "coefficients");
}

/** One that does not only observes the state, and needs no derivative. */
export function changesState(kernel: Kernel): boolean {
  return everyOperation(kernel.operations).some((each) => each.code === "store" && touchesActiveView(kernel, each));
}

function isPiecewiseConstant({ code, type }: Operation): boolean {
  return code === "floor" || type === "int" || type === "flag" || isMask(type);
}

export function activeOperations(kernel: Kernel): Set<Operation> {
  const all = everyOperation(kernel.operations);
  const inputsOf = (operation: Operation): readonly Operation[] => {
    const { code, operands } = operation;
    if (code === "variable")
      return [...operands, ...all.filter((each) => each.code === "assign" && each.operands[0] === operation)];
    return code === "assign" || code === "withSlope" ? [operands[1]] : isPiecewiseConstant(operation) ? [] : operands;
  };
  const varied = new Set(all.filter((each) => /^load/.test(each.code) && touchesActiveView(kernel, each)));
  for (let known = 0; known < varied.size; ) {
    known = varied.size;
    for (const each of all) if (inputsOf(each).some((input) => varied.has(input))) varied.add(each);
  }

  const active = new Set<Operation>();
  const follow = (operation: Operation): void => {
    if (active.has(operation)) return;
    const { code, places: [place] = [] } = operation;
    if (place && (!place.index.lanes || place.active))
      refuse(operation, "this is not a whole vector of an active view");
    if (!(code in RULES || /^(load|store|variable|read|assign)$/.test(code)))
      refuse(operation, `${code} has no derivative`);
    active.add(operation);
    for (const input of inputsOf(operation)) if (varied.has(input)) follow(input);
    // An assignment of a constant must clear the variable's derivative.
    if (code === "variable") for (const assignment of inputsOf(operation).slice(1)) follow(assignment);
  };
  for (const store of all.filter(({ code }) => code === "store")) {
    if (touchesActiveView(kernel, store)) follow(store);
    else if (varied.has(store)) refuse(store, "what depends on the state goes to a view that is not active");
  }
  return active;
}
