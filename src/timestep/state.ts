import { SpectralField, SpectralTable } from "../transforms/spectral-field.js";
import type { Sphere } from "../transforms/sphere.js";
import type { Damping } from "./diffusion.js";

/** The same slices at the three levels of a leapfrog step. */
export interface TimeLevels {
  readonly old: SpectralField;
  readonly now: SpectralField;
  /** For the wavenumber in hand: first the explicit tendency, then the new value. */
  readonly next: SpectralField;
}

export interface Variable extends TimeLevels {
  readonly name: string;
  readonly damping: Damping;
}

/** The prognostic variables. Add them, then allocate. */
export class State {
  readonly variables: Variable[] = [];
  readonly old = new SpectralTable(true);
  readonly now = new SpectralTable(true);
  readonly next = new SpectralTable(false);

  add(name: string, levels: number, damping: Damping): Variable {
    const variable = {
      name,
      damping,
      old: this.old.add(levels),
      now: this.now.add(levels),
      next: this.next.add(levels),
    };
    this.variables.push(variable);
    return variable;
  }

  allocate(sphere: Sphere): void {
    for (const table of [this.old, this.now, this.next]) sphere.allocate(table);
  }
}

/** Two variables that were added one after the other, as one. */
export function joined(first: TimeLevels, second: TimeLevels): TimeLevels {
  const widen = ({ table, first: slice, count }: SpectralField): SpectralField =>
    new SpectralField(table, slice, count + second.now.count);
  return { old: widen(first.old), now: widen(first.now), next: widen(first.next) };
}
