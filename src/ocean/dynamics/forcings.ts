// The forcings of an experiment, summed on the mesh. What depends on time is computed anew for each step.

import { globalMaximum } from "../../decomp/collectives.js";
import { Cursor } from "../experiment/cursor.js";
import type { Field, Forcing } from "../experiment/experiment.js";
import type { Basin } from "../mesh/basin.js";
import { STAGGERS } from "../mesh/geometry.js";
import { bySide, type SideName } from "../mesh/metrics.js";
import type { Strip, Values } from "../mesh/strip.js";

/** What acts on the faces of one side. The stress is over the density. */
export type Pushes = Record<"stress" | "force" | "drag", Values> & Record<"hasForce" | "hasDrag", boolean>;

function gainOf({ source, rate, target }: Forcing): Field | undefined {
  return rate && target ? (point) => (source?.(point) ?? 0) + rate(point) * target(point) : source;
}

export class Forcings {
  readonly pushes: Record<SideName, Pushes>;
  /** d(eta)/dt = gain − rate × eta */
  readonly lift?: Record<"gain" | "rate", Values>;
  /** The rise of the bottom. */
  readonly ground: Values;
  readonly hasGround: boolean;
  /** A stack of zeros, which stands in for what is absent. */
  readonly zero: Values;
  /** It rises whenever any of them changes. */
  version = 0;
  private readonly cursor: Cursor;
  private readonly unsteady: (() => void)[] = [];

  constructor(
    private readonly strip: Strip,
    private readonly basin: Basin,
    private readonly laws: readonly Forcing[],
    { thicknesses, density, time }: { thicknesses: readonly number[]; density: number; time: number },
  ) {
    this.cursor = new Cursor(basin.geometry, thicknesses);
    this.cursor.time = time;
    const zero = strip.newField();
    const { levels } = strip;
    this.zero = zero;
    this.pushes = bySide((side) => {
      const force = this.table(side, levels, (law) => (side === "u" ? law.forceU : law.forceV));
      const stress = this.table(side, 1, (law) => (side === "u" ? law.stressU : law.stressV), 1 / density);
      const drag = this.table(side, levels, (law) => law.drag);
      return { stress: stress ?? zero, force: force ?? zero, drag: drag ?? zero, hasForce: !!force, hasDrag: !!drag };
    });
    const gain = this.table("centre", levels, gainOf);
    this.lift = gain && { gain, rate: this.table("centre", levels, (law) => law.rate) ?? zero };
    this.ground = this.table("centre", 1, (law) => law.orography) ?? zero;
    this.hasGround = this.ground !== zero;
  }

  /** Seconds. */
  moveTo(time: number): void {
    this.cursor.time = time;
    for (const refill of this.unsteady) refill();
    this.version += this.unsteady.length;
  }

  private table(
    where: keyof typeof STAGGERS,
    levels: number,
    pick: (law: Forcing) => Field | undefined,
    factor = 1,
  ): Values | undefined {
    const { strip, basin, cursor } = this;
    const laws = this.laws.filter(pick);
    if (laws.length === 0) return undefined;
    const [stagger, values, fields] = [STAGGERS[where], strip.newField(levels), laws.map(pick) as Field[]];
    const isOpen = strip.plan((i, j) => Number(basin.isOpen(stagger, i, j)));
    const isZonal = laws.every(({ zonal }) => zonal);
    const refill = (): void => {
      let known: number | undefined;
      strip.fill(values, (_, column, i, j, k) => {
        if (i === 0 || !isZonal) known = undefined;
        if (!isOpen[column]) return 0;
        if (known === undefined) {
          known = 0;
          for (const field of fields) known += factor * field(cursor.at(stagger, i, j, k));
        }
        return known;
      });
    };
    cursor.wasTimeRead = false;
    refill();
    const readsTime = cursor.wasTimeRead && !laws.every(({ steady }) => steady);
    // All ranks must refill together, though only some may have points that read the time.
    if (globalMaximum(strip.communicator, Number(readsTime)) > 0) this.unsteady.push(refill);
    return values;
  }
}
