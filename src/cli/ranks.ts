import { type Command, Option } from "commander";
import { badInput } from "../base/errors.js";
import { detectLaunch, processCount } from "../decomp/launcher.js";
import type { Launcher } from "../launch/tasks.js";
import { onThreads } from "../launch/threads.js";

export function addMpiFlags(command: Command): Command {
  return command
    .option("--mpi", "run the ranks as the processes of mpirun or srun")
    .addOption(new Option("--no-mpi", "under a launcher, run a separate job in each process").hideHelp());
}

/** Gives `lead` the ranks that the --mpi flag asks for: threads, or the launcher's processes. */
export async function withRanks(
  mpi: boolean | undefined,
  lead: (launch: Launcher, processes?: number) => Promise<void>,
  signal?: AbortSignal,
): Promise<void> {
  if (mpi) return (await import("../launch/processes.js")).onProcesses(lead, signal);
  const launch = detectLaunch();
  if (launch && launch.fewest > 1 && mpi === undefined) {
    badInput(
      `a launcher started ${processCount(launch)}, and each would run a job of its own. Add --mpi to make them one job, or --no-mpi if you mean that.`,
    );
  }
  return lead(onThreads);
}
