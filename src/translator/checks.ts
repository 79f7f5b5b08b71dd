// A loop over lanes takes several indices at once, and their number differs between back ends. So its result may not
// depend on what an earlier index has done.

import { everyOperation, KernelError, type Operation, type Place } from "./operations.js";

function refuse({ where }: Operation, cause: string): never {
  throw new KernelError(`${where}: ${cause}, so the result would depend on the width of a vector.`);
}

/** Parts of one view that `from` sets apart by a number of the run, as levels are, are taken to be apart. */
function mayOverlap(a: Place, b: Place): boolean {
  if (a.start !== b.start || a.offset.minus(b.offset).terms.size > 0) return false;
  const gap = a.index.first.minus(b.index.first);
  return gap.terms.size > 0 || gap.constant !== (a.skipped ?? 0) - (b.skipped ?? 0) || a.index.lanes !== b.index.lanes;
}

function checkLoopOverLanes(loop: Operation): void {
  const inside = everyOperation(loop.blocks?.[0] ?? []);
  const places = inside.flatMap((operation) =>
    /^(touch|prefetch)$/.test(operation.code) ? [] : (operation.places ?? []),
  );
  for (const operation of inside) {
    const { code, operands, numbers, places: [place] = [] } = operation;
    if (code === "loop" && numbers[0]) refuse(operation, "this loop over lanes lies within another");
    if (code === "assign" && operands[0].id < loop.id)
      refuse(operation, "this variable lasts from one index of a loop over lanes to the next");
    if (code !== "store") continue;
    const [hasLanes, moves] = [place.index.lanes > 0, place.index.terms.has(loop)];
    if (!hasLanes && !moves) refuse(operation, "this is stored once for each vector of a loop over lanes");
    // A kernel that writes at LANE or at firstOf(i) knows the width, and answers for it.
    if (!hasLanes || !moves) continue;
    if (places.some((other) => mayOverlap(place, other)))
      refuse(operation, "a loop over lanes writes this view at one index and uses it at another");
  }
}

export function checkOperations(operations: readonly Operation[]): void {
  for (const operation of everyOperation(operations))
    if (operation.code === "loop" && operation.numbers[0]) checkLoopOverLanes(operation);
}
