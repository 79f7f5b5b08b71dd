import { concatenated, tabulate } from "../../base/arrays.js";
import type { Shadows } from "../../derivatives/shadows.js";
import type { Row } from "../../kernels/language.js";
import type { Band } from "../../transforms/band.js";
import { GridField } from "../../transforms/grid-field.js";
import type { Sphere } from "../../transforms/sphere.js";

/** A whole field on the grid, through whose shadow a disturbance or a gradient enters a tape or leaves it. */
export class ShadowedField {
  readonly levels: readonly GridField[];

  constructor(
    private readonly sphere: Sphere,
    count: number,
  ) {
    this.levels = tabulate(count, () => new GridField(sphere));
  }

  rowOf({ index }: Band, level: number): Row {
    return this.levels[level].rows[index];
  }

  /** Moves the values to the shadow, or back, and leaves zeros behind. */
  moveTo(target: "shadow" | "values", shadows: Shadows): this {
    for (const row of this.levels.flatMap(({ rows }) => rows)) {
      const [to, from] = target === "shadow" ? [shadows.of(row), row] : [row, shadows.of(row)];
      this.sphere.arena.copy(to.byteOffset, from.byteOffset, from.byteLength);
      shadows.clear(from);
    }
    return this;
  }

  clear(): void {
    for (const level of this.levels) level.clear();
  }

  /** From [level][latitude][longitude], which every rank has. */
  take(whole: Float64Array): this {
    const size = whole.length / this.levels.length;
    for (const [k, level] of this.levels.entries()) level.take(whole.subarray(k * size, (k + 1) * size));
    return this;
  }

  /** The same on rank 0. All ranks must gather together. */
  gather(): Float64Array {
    return concatenated(this.levels.map((level) => level.gather()));
  }
}
