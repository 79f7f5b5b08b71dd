// Under ulimit -v a command runs in a second Node, since the flag that makes it fit acts only at Node's start.

import { type StdioOptions, spawn } from "node:child_process";
import { once } from "node:events";
import { availableParallelism } from "node:os";
import { tabulate } from "../base/arrays.js";
import { BobError, ExitStatus } from "../base/errors.js";
import { addressesLeft, addressLimit, GUARDED_BYTES, hasGuards, NO_GUARDS } from "../base/limits.js";
import { ARENA_LIMIT, PAGE } from "../kernels/arena.js";
import { ENDING_SIGNALS, statusOf } from "./signals.js";

/** Besides the ranks': those of the plan, of MPI's orders, of the NetCDF-4 reader and of the PNG renderer. */
const OTHER_MEMORIES = 4;
/** How Node ends when it cannot get memory for itself. */
const CRASHES = ["SIGABRT", "SIGTRAP", "SIGILL", "SIGSEGV"];
const PARENT_POLL_MS = 200;

/** Checked addresses are slower, so a limit with room for a guarded rank on every core is left alone. */
export function needsRelaunch(): boolean {
  return hasGuards() && addressesLeft() < 1.1 * GUARDED_BYTES * (availableParallelism() + OTHER_MEMORIES);
}

/** Gives the exit status of the second Node. */
export async function relaunch(): Promise<number> {
  // MPICH's launcher talks through a descriptor that is already open.
  const launcher = Number(process.env.PMI_FD) || 0;
  const stdio: StdioOptions = tabulate(Math.max(3, launcher + 1), (fd) => (fd < 3 || fd === launcher ? fd : "ignore"));
  // glibc would reserve 64 MiB for each thread.
  const env = { MALLOC_ARENA_MAX: "2", ...process.env, BOB_PARENT: String(process.pid) };
  // A library's memory that states no maximum would take every address that is left.
  const flags = [NO_GUARDS, `--wasm-max-mem-pages=${Math.ceil(Math.min(addressesLeft(), ARENA_LIMIT) / PAGE)}`];
  const child = spawn(process.execPath, [...flags, ...process.execArgv, ...process.argv.slice(1)], { stdio, env });
  for (const signal of ENDING_SIGNALS) process.on(signal, () => child.kill(signal));
  const [status, signal] = await once(child, "exit");
  if (CRASHES.includes(signal)) {
    const cause = `Node ended with ${signal}, most likely for want of address space: ${addressLimit().text}.`;
    throw new BobError(`${cause} Raise that limit, or use fewer --ranks.`, ExitStatus.machine);
  }
  return status ?? statusOf(signal);
}

/** SIGKILL cannot be passed on, so the second Node watches for the end of the first. */
export function endWithParent(): void {
  const parent = Number(process.env.BOB_PARENT);
  delete process.env.BOB_PARENT;
  if (parent)
    setInterval(() => process.ppid !== parent && process.kill(process.pid, "SIGKILL"), PARENT_POLL_MS).unref();
}
