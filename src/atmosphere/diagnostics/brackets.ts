import type { Row } from "../../kernels/language.js";
import type { GridView } from "../fluid/view.js";
import type * as Kernels from "./isobaric.kernel.js";

/** `coordinate` rises downward, and has that value on the surface. */
export function bracketOf(view: GridView, name: string, value: number, coordinate = "pressure"): () => Kernels.Bracket {
  const kernels = view.sphere.arena.kernels<typeof Kernels>();
  const [field, onLevels] = [view.field(name), view.field(coordinate)];
  const rows = view.once(`${name} around ${coordinate} ${value}`, () =>
    view.derived(2, ([upper, lower]) => {
      const levels = field();
      for (let k = 0; k + 1 < levels.length; k++) {
        const next = { upper: levels[k], lower: levels[k + 1] };
        kernels.lowerBracket({ upper, lower }, next, onLevels()[k], k > 0 ? value : Number.POSITIVE_INFINITY);
      }
    }),
  );
  return () => ({ upper: rows()[0], lower: rows()[1] });
}

export function positionOf(view: GridView, value: number, coordinate = "pressure"): () => Kernels.Position {
  const bracket = bracketOf(view, coordinate, value, coordinate);
  const named = ([span, weight, beyond]: readonly Row[]): Kernels.Position => ({ span, weight, beyond });
  const rows = view.once(`position of ${coordinate} ${value}`, () =>
    view.derived(3, (out) => view.sphere.arena.kernels<typeof Kernels>().locateInBracket(named(out), bracket(), value)),
  );
  return () => named(rows());
}
