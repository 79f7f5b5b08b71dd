import { concatenated } from "../base/arrays.js";
import type { Clock } from "../base/clock.js";
import { badInput } from "../base/errors.js";
import type { Directory, Output } from "../engine/output.js";
import type { Recording } from "../engine/run.js";

/**
 * All that a job records. What is due at one step shares one pass over the grid. A step count fixes how many
 * records each file has, which is all that a resumed job needs to know.
 */
export class Recorder {
  private readonly outputs: readonly Output[];

  constructor(
    private readonly recording: Recording,
    private readonly clock: Clock,
  ) {
    this.outputs = recording.outputs;
  }

  /** What a restart carries for the outputs. */
  get sums(): Float64Array | undefined {
    const parts = this.outputs.flatMap(({ sums }) => (sums ? [sums] : []));
    return parts.length > 0 ? concatenated(parts) : undefined;
  }

  /** Those of a resumed job's restart, on rank 0. */
  restore(stored: Float64Array): void {
    if (stored.length !== this.sums?.length) {
      badInput(
        "the sums behind mean.nc are of other variables than the module now declares. Restore the module, or start a new job from the restart with --ini.",
      );
    }
    let at = 0;
    for (const { sums } of this.outputs) {
      sums?.set(stored.subarray(at, at + sums.length));
      at += sums?.length ?? 0;
    }
  }

  /** On rank 0. A resumed job keeps the records due up to its step, and drops a last one that was off the interval. */
  open(directory: Directory, resumed: boolean): void {
    const { steps } = this.clock;
    for (const output of this.outputs)
      output.open?.(directory, resumed ? Math.floor(steps / (output.every ?? 1)) + 1 : 0);
  }

  /** Records what is due at this step. */
  record(): void {
    if (this.outputs.some(this.isDue)) this.take(this.outputs.filter(this.isDue));
  }

  /** The last record of each file is the end of the run, even off its interval. */
  recordEnd(): void {
    this.take(this.outputs.filter((output) => output.every && !this.isDue(output)));
  }

  /** On rank 0. */
  save(directory: Directory): void {
    for (const output of this.outputs) output.save?.(directory);
  }

  private readonly isDue = (output: Output): boolean | undefined => {
    const { steps } = this.clock;
    return output.every ? steps % output.every === 0 : output.isDue?.(steps);
  };

  private take(due: readonly Output[]): void {
    if (due.some((output) => output.capture)) {
      this.recording.pass?.(() => {
        for (const output of due) output.capture?.();
      });
    }
    for (const output of due) output.write();
  }
}
