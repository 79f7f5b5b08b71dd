// What an MPI launcher tells its processes through the environment.

export type MpiFamily = "Open MPI" | "MPICH";

export interface Launch {
  readonly size: number;
  /** The family whose library it starts, where that is certain. */
  readonly family?: MpiFamily;
}

const LAUNCHERS: readonly { size: string; family?: MpiFamily }[] = [
  { size: "OMPI_COMM_WORLD_SIZE", family: "Open MPI" },
  { size: "PMI_SIZE", family: "MPICH" },
  { size: "MV2_COMM_WORLD_SIZE", family: "MPICH" },
  // Set by srun, and not in the batch script around it.
  { size: "SLURM_STEP_NUM_TASKS" },
];

export function detectLaunch(): Launch | undefined {
  const found = LAUNCHERS.find(({ size }) => Number(process.env[size]) > 0);
  return found && { size: Number(process.env[found.size]), family: found.family };
}
