// One writer for a job directory. Each process leaves a mark of its own and then looks for others, so two can
// never both go on, and the mark of a killed process does no harm.

import { readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync, writeSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { badInput, ExitStatus } from "../base/errors.js";

/** lock.PID.START.HOST */
const MARK = /^lock\.(\d+)\.(\d+)\.(.*)$/;
/** Another machine's process cannot be asked, so its mark counts until it has been left untouched this long. */
const SILENCE_MS = 5 * 60_000;
const TOUCH_MS = 20_000;

/** When a live process started, in clock ticks ("0" without /proc), so that a reused number is not mistaken for it. */
function startOf(pid: number): string | undefined {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ESRCH") return undefined;
  }
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, "latin1")
      .replace(/^.*\) /s, "")
      .split(" ");
    return fields[0] === "Z" ? undefined : fields[19];
  } catch {
    return "0";
  }
}

/** A job that was suspended for long may find that another machine has taken over. It must not write again. */
function touchOrQuit(mark: string): void {
  try {
    utimesSync(mark, new Date(), new Date());
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ENOENT") return;
    writeSync(process.stderr.fd, `bob: ${mark} was removed, so another process may be writing this job. Stopping.\n`);
    process.exit(ExitStatus.machine);
  }
}

/** Takes the directory, and returns the function that gives it back. */
export function lockDirectory(directory: string): () => void {
  const host = encodeURIComponent(hostname());
  const ownName = `lock.${process.pid}.${startOf(process.pid)}.${host}`;
  const own = join(directory, ownName);
  const busy = (pid: string | number, where: string): string =>
    `${directory} is in use by process ${pid} on ${where}. Wait for it or stop it, or choose another --out or --label.`;
  try {
    writeFileSync(own, "", { flag: "wx" });
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === "EEXIST" ? badInput(busy(process.pid, host)) : error;
  }
  for (const name of readdirSync(directory)) {
    const [, pid, start, where] = MARK.exec(name) ?? [];
    if (!pid || name === ownName) continue;
    const path = join(directory, name);
    const touched = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
    const alive =
      where === host ? [start, "0"].includes(startOf(Number(pid)) ?? "gone") : Date.now() - touched < SILENCE_MS;
    rmSync(alive ? own : path, { force: true });
    if (alive) badInput(busy(pid, where) + (where === host ? "" : ` If that process is gone, delete ${path}.`));
  }
  const touch = setInterval(touchOrQuit, TOUCH_MS, own);
  touch.unref();
  return () => {
    clearInterval(touch);
    rmSync(own, { force: true });
  };
}
