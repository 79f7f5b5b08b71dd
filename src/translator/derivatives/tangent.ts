// Forward differentiation: the original's steps in their order, on the shadows.

import type { Operation } from "../operations.js";
import type { Derivation } from "./derivation.js";

/** The tangent of a product needs the original's values, so it does the original's work too. */
export function deriveTangent(derivation: Derivation): void {
  const { builder, original } = derivation;
  const tangents = new Map<Operation, Operation>();
  const tangentOf = (operation: Operation): Operation => tangents.get(operation) ?? derivation.zero();

  const differentiate = (operation: Operation): Operation | undefined => {
    const { code, type, operands, places: [place] = [] } = operation;
    if (code === "load") return derivation.loadShadow(place);
    if (code === "store") return void derivation.storeShadow(place, tangentOf(operands[0]));
    if (code === "variable" || code === "read" || code === "assign")
      return builder.emit(code, type, operands.map(tangentOf));
    return derivation
      .slopesOf(operation)
      .reduce<Operation | undefined>(
        (total, [input, slope]) => derivation.sum(total, slope(tangentOf(input))),
        undefined,
      );
  };

  const forward = (block: readonly Operation[]): void => {
    for (const operation of block) {
      if (operation.blocks) derivation.nest(operation, forward);
      else if (original.saved.length > 0) derivation.copy(operation);
      else derivation.recall(operation);
      const tangent = original.active.has(operation) && differentiate(operation);
      if (tangent) tangents.set(operation, tangent);
    }
  };
  forward(original.kernel.operations);
}
