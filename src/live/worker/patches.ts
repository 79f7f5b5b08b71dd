// The particles of a page: those of the settings, and the patches that clicks release.

import { concatenated, tabulate } from "../../base/arrays.js";
import { timeOf } from "../../base/clock.js";
import { cos, sin } from "../../base/math.js";
import { type Medium, PLACE } from "../../engine/medium.js";
import type { Playable } from "../../engine/page.js";
import { scattered } from "../../particles/scatter.js";
import { Swarm } from "../../particles/swarm.js";

/** Its particles, and its radius: in radians, and as a share of a flat domain's height. */
const PATCH = { count: 600, angle: 0.08, share: 0.04 };
/** The oldest give way. */
const MOST = 6000;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** Those of the starts that lie in the fluid. */
function located(medium: Medium, starts: readonly number[][]): Float64Array {
  const places = new Float64Array(PLACE * starts.length);
  let at = 0;
  for (const start of starts) if (!medium.locate(start, places, at)) at += PLACE;
  return places.subarray(0, at);
}

export class Patches {
  private swarm?: Swarm;

  constructor(private readonly model: Playable) {
    const { particles } = model.settings;
    if (particles?.count)
      this.add((medium) => scattered(medium, { ...particles, count: Math.min(MOST, particles.count ?? 0) }));
  }

  /** A disc round that point of the page, on the level that it shows. */
  release(a: number, b: number, level: number): void {
    const { flat } = this.model.scene;
    const [width, height] = flat
      ? [PATCH.share / flat.aspect, PATCH.share]
      : [PATCH.angle / Math.max(0.1, cos(b)), PATCH.angle];
    const startOf = (medium: Medium, n: number): number[] => {
      const [reach, turn] = [Math.sqrt(n / PATCH.count), n * GOLDEN_ANGLE];
      return medium.fromPage(a + width * reach * cos(turn), b + height * reach * sin(turn), level);
    };
    this.add((medium) =>
      located(
        medium,
        tabulate(PATCH.count, (n) => startOf(medium, n)),
      ),
    );
  }

  /** After land has made the run another one. Those that it covers are lost. */
  followRun(): void {
    const old = this.swarm;
    this.swarm = undefined;
    if (!old) return;
    const kept = tabulate(old.count, (n) => old.medium.coordinatesOf(old.places, PLACE * n));
    this.add((medium) => located(medium, kept));
  }

  /** After each step. A page draws too often for long steps. */
  advance(): void {
    const [{ swarm }, { run }] = [this, this.model];
    if (!swarm || run.steps % Math.min(2, swarm.medium.usualSteps) !== 0) return;
    swarm.medium.refresh();
    swarm.advanceTo(timeOf(run));
  }

  /** Two numbers for each. */
  points(): Float32Array | undefined {
    const { swarm } = this;
    return (
      swarm && Float32Array.from(tabulate(swarm.count, (n) => swarm.medium.toPage(swarm.places, PLACE * n)).flat())
    );
  }

  private add(placed: (medium: Medium) => Float64Array): void {
    const { run, settings } = this.model;
    const medium = this.swarm?.medium ?? run.medium?.(settings.particles?.vertical === false);
    if (!medium) return;
    medium.refresh();
    const places = concatenated([this.swarm?.placesAt(timeOf(run)) ?? new Float64Array(), placed(medium)]);
    this.swarm = new Swarm(medium, places.slice(-PLACE * MOST), timeOf(run));
  }
}
