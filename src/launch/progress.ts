import { duration, short } from "../base/format.js";
import { clockName, isBrief, paceName } from "../base/units.js";
import type { Progress } from "../job/job.js";

/** Between plain lines, where there is no terminal to redraw on. */
const PLAIN_INTERVAL_MS = 15_000;

/** The messages and the progress line on standard error. */
export class Console {
  private first?: Progress & { at: number };
  private printed = performance.now();
  private drawn = false;

  constructor(private readonly stream: NodeJS.WriteStream = process.stderr) {}

  line(text: string): void {
    this.erase();
    this.stream.write(`${text}\n`);
  }

  progress(progress: Progress, totalSteps: number): void {
    const at = performance.now();
    this.first ??= { ...progress, at };
    const seconds = (at - this.first.at) / 1000;
    if (progress.step === this.first.step) return;
    const left = ((totalSteps - progress.step) * seconds) / (progress.step - this.first.step);
    const speed = (progress.day - this.first.day) / seconds;
    const isInSeconds = isBrief(speed * left + progress.day);
    const pace = isInSeconds || speed >= 1 ? paceName(speed, isInSeconds, 3) : `${short(3600 * speed, 3)} days/h`;
    const percent = Math.floor((100 * progress.step) / totalSteps);
    this.status(`${clockName(progress.day, isInSeconds)} (${percent}%), ${pace}, ${duration(left)} left`);
  }

  /** A line that the next one replaces. */
  status(text: string): void {
    const at = performance.now();
    if (this.stream.isTTY) {
      this.stream.write(`\r\x1b[K${text}`);
      this.drawn = true;
    } else if (at - this.printed > PLAIN_INTERVAL_MS) {
      this.line(text);
      this.printed = at;
    }
  }

  erase(): void {
    if (this.drawn) this.stream.write("\r\x1b[K");
    this.drawn = false;
  }
}
