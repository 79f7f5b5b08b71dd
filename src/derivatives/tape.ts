// The model's own code, run with a tape, gives its derivatives: the tape notes each call of a kernel, and calls that
// kernel's tangent straight after it, or the adjoints at the end, from the last to the first.

import { BobError, ExitStatus } from "../base/errors.js";
import type { Arena } from "../kernels/arena.js";
import { DERIVED, type DerivativeFacts } from "../kernels/back-ends.js";
import type { Reals } from "../kernels/language.js";
import type { GridPart } from "../transforms/grid-part.js";
import { Shadows } from "./shadows.js";

/** A linear operation on shadows, and its transpose. */
export interface TapeEntry {
  tangent(): void;
  adjoint(): void;
}

/**
 * The tangent may go along with a state that evolves. Otherwise the state is held: it goes to the grid for its
 * products, but nothing comes back, and no coefficient changes.
 */
export type TapeMode = "tangent" | "held tangent" | "adjoint";

/** The first argument of a derived kernel. */
interface Workspace {
  readonly shadow: number;
  readonly saved: Reals;
  readonly rowStride: number;
}

type KernelCalls = Record<string, (...values: unknown[]) => number | undefined>;

class KernelCall implements TapeEntry {
  constructor(
    private readonly derived: Record<keyof TapeEntry, KernelCalls[string]>,
    private readonly values: readonly unknown[],
  ) {}

  tangent(): void {
    this.derived.tangent(...this.values);
  }

  adjoint(): void {
    this.derived.adjoint(...this.values);
  }
}

function loadDerivatives({ backEnd, memory }: Arena): KernelCalls & DerivativeFacts {
  const loaded = backEnd.derivatives?.() ?? "this build has none";
  if (typeof loaded === "string")
    throw new BobError(`the kernels of derivatives cannot run: ${loaded}.`, ExitStatus.machine);
  return loaded.bind(memory, () => ({ address: 0 })) as KernelCalls & DerivativeFacts;
}

export class Tape {
  readonly shadows: Shadows;
  /** None while nothing is recorded. */
  mode?: TapeMode;
  private readonly kernels: KernelCalls;
  private readonly plain: KernelCalls;
  /** What is yet to be played. Without it, each tangent is played at once. */
  private entries?: TapeEntry[];
  /** Whether kernels are only noted, and not run. */
  private isDry = false;
  /** One for each call that has saved rows and is yet to be played. */
  private readonly workspaces: Workspace[] = [];
  private used = 0;

  /** What is allocated later has no shadow. */
  constructor(private readonly sphere: GridPart) {
    const derived = loadDerivatives(sphere.arena);
    this.shadows = new Shadows(sphere.arena);
    this.kernels = sphere.arena.kernels<KernelCalls>();
    this.plain = { ...this.kernels };
    for (const name of Object.keys(derived.savedRows)) this.kernels[name] = this.recorded(name, derived);
    for (const name of derived.underived) {
      this.kernels[name] = (...values) => {
        if (this.mode) throw new Error(`the kernel ${name} has no derivative`);
        return this.plain[name](...values);
      };
    }
  }

  get holdsState(): boolean {
    return !!this.mode && this.mode !== "tangent";
  }

  /** Gives the model its plain kernels back. */
  close(): void {
    Object.assign(this.kernels, this.plain);
  }

  /** Runs a task, and its tangent or its adjoint on the shadows. */
  differentiate(mode: TapeMode, task: () => void): void {
    this.inMode(mode, () => {
      if (mode !== "adjoint") return task();
      const { used } = this;
      this.play(this.collect(task), "adjoint");
      this.used = used;
    });
  }

  unrecorded(task: () => void): void {
    this.inMode(undefined, task);
  }

  /** Records linear work on the shadows alone. */
  onShadows(task: () => void): void {
    const { isDry } = this;
    this.isDry = true;
    try {
      task();
    } finally {
      this.isDry = isDry;
    }
  }

  /** In an adjoint the task runs only when its turn comes, so that few rows are saved at a time. */
  defer(task: () => void): void {
    if (this.mode === "adjoint") this.add({ tangent: task, adjoint: () => this.differentiate("adjoint", task) });
    else task();
  }

  add(entry: TapeEntry): void {
    if (this.entries) this.entries.push(entry);
    else this.unrecorded(entry.tangent);
  }

  /** Runs a task, and leaves its entries to the caller. */
  collect(task: () => void): TapeEntry[] {
    const [outer, entries] = [this.entries, [] as TapeEntry[]];
    this.entries = entries;
    try {
      task();
    } finally {
      this.entries = outer;
    }
    return entries;
  }

  play(entries: readonly TapeEntry[], direction: keyof TapeEntry): void {
    this.unrecorded(() => {
      for (const entry of direction === "adjoint" ? entries.toReversed() : entries) entry[direction]();
    });
  }

  private inMode(mode: TapeMode | undefined, task: () => void): void {
    const outer = this.mode;
    this.mode = mode;
    try {
      task();
    } finally {
      this.mode = outer;
    }
  }

  private recorded(name: string, derived: KernelCalls & DerivativeFacts): KernelCalls[string] {
    const [plain, rows] = [this.plain[name], derived.savedRows[name]];
    const [saving, tangent, adjoint] = Object.values(DERIVED).map((suffix) => derived[name + suffix]);
    const [unsaved, pair] = [this.newWorkspace(0), { tangent, adjoint }];
    return (...values) => {
      if (!this.mode) return plain(...values);
      if (rows > 0 && !this.entries) return tangent(unsaved, ...values);
      const given = [rows > 0 ? this.reserve(rows) : unsaved, ...values];
      const result = rows > 0 ? saving(...given) : this.isDry ? 0 : plain(...values);
      if (this.entries) this.entries.push(new KernelCall(pair, given));
      else tangent(...given);
      return result;
    };
  }

  private reserve(rows: number): Workspace {
    const { workspaces } = this;
    if (!(workspaces[this.used]?.saved.length >= rows * this.sphere.rowStride))
      workspaces[this.used] = this.newWorkspace(rows);
    return workspaces[this.used++];
  }

  private newWorkspace(rows: number): Workspace {
    const { arena, rowStride } = this.sphere;
    return { shadow: this.shadows.offset, saved: arena.newReals(rows * rowStride), rowStride };
  }
}
