import { type Arena, DOUBLE } from "../kernels/arena.js";
import type { Doubles, Reals, Row } from "../kernels/language.js";
import type * as RowKernels from "../kernels/rows.kernel.js";
import { SpectralField, SpectralTable } from "../transforms/spectral-field.js";

/** A second copy of all that an arena holds so far. The shadow of a number is its disturbance, or the gradient for it. */
export class Shadows {
  /** Bytes from a view to its shadow. */
  readonly offset: number;
  private readonly whole: Doubles;
  private readonly views = new Map<Reals | Doubles, Doubles>();
  /** The plain kernel, which no tape records. */
  private readonly fillRow: typeof RowKernels.fillRow;

  constructor(private readonly arena: Arena) {
    this.whole = arena.newDoubles(arena.allocate(0) / DOUBLE);
    this.offset = this.whole.byteOffset;
    this.fillRow = arena.kernels().fillRow;
  }

  of<View extends Reals | Doubles>(view: View): View {
    const shadow = this.views.get(view) ?? this.arena.doubles(view.byteOffset + this.offset, view.length);
    this.views.set(view, shadow);
    return shadow as View;
  }

  ofField({ table, first, count, step }: SpectralField): SpectralField {
    const shadow = Object.assign(new SpectralTable(table.stored), table, { values: this.of(table.values) });
    return new SpectralField(shadow, first, count, step);
  }

  /** Sets a shadow of whole vectors to zero, or all of them. */
  clear(shadow: Reals | Doubles = this.whole): void {
    this.fillRow(shadow as Row, 0);
  }
}
