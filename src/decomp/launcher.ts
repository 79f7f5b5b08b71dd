// What an MPI launcher tells its processes through the environment.

export type MpiFamily = "Open MPI" | "MPICH";

export interface Launch {
  readonly size: number;
  readonly rank: number;
  /** The family whose library it starts, where that is certain. */
  readonly family?: MpiFamily;
}

const LAUNCHERS: readonly { size: string; rank: string; family?: MpiFamily }[] = [
  { size: "OMPI_COMM_WORLD_SIZE", rank: "OMPI_COMM_WORLD_RANK", family: "Open MPI" },
  { size: "PMI_SIZE", rank: "PMI_RANK", family: "MPICH" },
  { size: "MV2_COMM_WORLD_SIZE", rank: "MV2_COMM_WORLD_RANK", family: "MPICH" },
  // Set by srun, and not in the batch script around it.
  { size: "SLURM_STEP_NUM_TASKS", rank: "SLURM_PROCID" },
];

export function detectLaunch(environment: NodeJS.ProcessEnv = process.env): Launch | undefined {
  const found = LAUNCHERS.find(({ size }) => Number(environment[size]) > 0);
  return (
    found && { size: Number(environment[found.size]), rank: Number(environment[found.rank] ?? 0), family: found.family }
  );
}
