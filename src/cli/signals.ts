// What signals do to the three commands.

import { closeSync } from "node:fs";
import { constants } from "node:os";
import { isatty } from "node:tty";

/** An interrupt, a hang-up, and what schedulers send to end a job or to warn of its end. */
const ENDING = ["SIGINT", "SIGTERM", "SIGHUP", "SIGUSR1", "SIGUSR2", "SIGXCPU"] as const;

export const ENDING_SIGNALS: readonly NodeJS.Signals[] = ENDING.filter((name) => name in constants.signals);

export function statusOf(signal: NodeJS.Signals): number {
  return 128 + constants.signals[signal];
}

/** Node forgets that nohup ignores a hang-up, but nohup also takes the output from the terminal. */
function isIgnored(signal: NodeJS.Signals): boolean {
  return signal === "SIGHUP" && !(process.stdout.isTTY && process.stderr.isTTY);
}

function endAtOnce(signal: NodeJS.Signals): void {
  process.exit(statusOf(signal));
}

/** Left to Node, a hang-up would end a command under nohup, and SIGUSR1 would open the debugger. */
export function replaceNodeDefaults(): void {
  if (isIgnored("SIGHUP")) process.on("SIGHUP", () => {});
  process.on("SIGUSR1", endAtOnce);
}

/** At its exit Node restores each terminal's modes, and aborts if the terminal is gone, unless it is closed too. */
export function closeLostTerminalsAtExit(): void {
  const terminals = [0, 1, 2].filter(isatty);
  process.on("exit", () => {
    for (const fd of terminals) if (!isatty(fd)) closeSync(fd);
  });
}

/** From now on a signal aborts the controller, with the exit status as its reason. */
export function stopOnSignals(controller: AbortController): void {
  let firstInterrupt: number | undefined;
  const stop = (signal: NodeJS.Signals): void => {
    if (signal === "SIGINT") {
      firstInterrupt ??= performance.now();
      // A second one is a user who will not wait, unless it is npm passing on what the terminal has already sent.
      if (performance.now() - firstInterrupt > 1000) endAtOnce(signal);
    }
    controller.abort(statusOf(signal));
  };
  for (const signal of ENDING_SIGNALS) if (!isIgnored(signal)) process.on(signal, stop);
  process.off("SIGUSR1", endAtOnce);
}
