import type { Reals, Row } from "../kernels/language.js";
import { SpectralField, SpectralTable } from "./spectral-field.js";

/** A level with the levels above and below it. At the top and the bottom it is its own neighbour. */
export interface Neighbours {
  readonly above: Row;
  readonly here: Row;
  readonly below: Row;
}

export function neighbours<T>(levels: readonly T[], k: number): Record<keyof Neighbours, T> {
  return { above: levels[Math.max(k - 1, 0)], here: levels[k], below: levels[Math.min(k + 1, levels.length - 1)] };
}

/** Whether a field has every level, or is one for the whole column. */
export type Extent = "levels" | "surface";

/** A field on its way to or from the grid: its coefficients at the wavenumber in hand, and its rows in a grid pass. */
export class Channel extends SpectralField {
  /** By level. Levels share rows, so only those that the pass has in hand hold their values. */
  rows: readonly Row[] = [];
  around: readonly Neighbours[] = [];
}

/** The channels that travel one way. Their slices go level by level, in the order in which a grid pass needs them. */
export class Direction extends SpectralTable {
  readonly channels: Record<Extent, Channel[]> = { levels: [], surface: [] };
  /** By level: the rows of those channels as one view. */
  readonly stacks: Record<Extent, Reals[]> = { levels: [], surface: [] };
  firstOfLevels = 0;
  firstOfSurface = 0;

  constructor(private readonly levels: number) {
    super(false);
  }

  declare(extent: Extent): Channel {
    const channel = new Channel(this, 0, extent === "levels" ? this.levels : 1);
    this.slices += channel.count;
    this.channels[extent].push(channel);
    return channel;
  }

  arrange(leading: Extent): void {
    const { levels, surface } = this.channels;
    this.firstOfLevels = leading === "levels" ? 0 : surface.length;
    this.firstOfSurface = leading === "surface" ? 0 : this.levels * levels.length;
    for (const [i, channel] of surface.entries()) channel.first = this.firstOfSurface + i;
    for (const [i, channel] of levels.entries()) {
      channel.first = this.firstOfLevels + i;
      channel.step *= levels.length;
    }
  }

  /** Gives the channels their rows, which `kept` levels in turn may hold at once. */
  giveRows(sphere: { newRows(count: number): Row[]; stackOf(rows: readonly Row[]): Reals }, kept: number): void {
    const { levels, surface } = this.channels;
    const ofSurface = sphere.newRows(surface.length);
    for (const [i, row] of ofSurface.entries()) surface[i].rows = [row];
    const turns = Array.from({ length: Math.min(kept, this.levels) }, () => sphere.newRows(levels.length));
    this.stacks.surface = [sphere.stackOf(ofSurface)];
    this.stacks.levels = Array.from({ length: this.levels }, (_, k) => sphere.stackOf(turns[k % kept]));
    for (const [i, channel] of levels.entries()) {
      const rows = Array.from({ length: this.levels }, (_, k) => turns[k % kept][i]);
      channel.rows = rows;
      channel.around = rows.map((_, k) => neighbours(rows, k));
    }
  }
}
