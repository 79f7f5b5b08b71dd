import type { Doubles } from "../../kernels/language.js";
import type { Simulation } from "../model/simulation.js";

/** A copy of some of a rank's views. */
export class Backup {
  private readonly copies: Doubles[];

  constructor(
    private readonly simulation: Simulation,
    private readonly views: readonly Doubles[],
  ) {
    this.copies = views.map(({ length }) => simulation.fluid.core.sphere.arena.newDoubles(length));
  }

  save(): void {
    this.move(this.copies, this.views);
  }

  restore(): void {
    this.move(this.views, this.copies);
  }

  private move(targets: readonly Doubles[], sources: readonly Doubles[]): void {
    const { arena } = this.simulation.fluid.core.sphere;
    for (const [i, { byteOffset, byteLength }] of sources.entries())
      arena.copy(targets[i].byteOffset, byteOffset, byteLength);
  }
}

/** All that a step of the dry model changes. */
export class Checkpoint {
  private readonly fields: Backup;
  private constants: Record<string, number[]> = {};
  private clock = { steps: 0, leaping: false };

  constructor(private readonly simulation: Simulation) {
    const { state, ground, kept, groundMoves } = simulation.fluid.core;
    const moving = groundMoves ? [ground, ...Object.values(kept)].map(({ table }) => table) : [];
    this.fields = new Backup(
      simulation,
      [state.old, state.now, ...moving].map(({ values }) => values),
    );
  }

  save(): this {
    const { fluid, leapfrog } = this.simulation;
    this.fields.save();
    this.constants = copyOf(fluid.core.constants);
    this.clock = { steps: leapfrog.clock.steps, leaping: leapfrog.clock.leaping };
    return this;
  }

  /** On all ranks together. */
  restore(): void {
    const { fluid, leapfrog } = this.simulation;
    this.fields.restore();
    Object.assign(fluid.core.constants, copyOf(this.constants));
    Object.assign(leapfrog.clock, this.clock);
    fluid.refresh();
  }
}

function copyOf(constants: Readonly<Record<string, number[]>>): Record<string, number[]> {
  return Object.fromEntries(Object.entries(constants).map(([name, values]) => [name, [...values]]));
}
