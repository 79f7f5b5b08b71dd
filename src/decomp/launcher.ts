// What an MPI launcher tells its processes through the environment.

export type MpiFamily = "Open MPI" | "MPICH";

export interface Launch {
  /** The number of processes, where the launcher tells it. */
  readonly size?: number;
  /** There are at least this many. */
  readonly fewest: number;
  /** The family whose library it usually starts. */
  readonly family?: MpiFamily;
  /** Whether it can start no other. */
  readonly exclusive?: boolean;
}

interface LauncherKind extends Pick<Launch, "family" | "exclusive"> {
  /** The variable that gives the size, or else the one that marks the launcher. */
  readonly mark: string;
  /** For a launcher that tells only the rank. */
  readonly rank?: string;
}

/** An mpirun inside a Slurm job has Slurm's variables too, so it comes first. */
const LAUNCHERS: readonly LauncherKind[] = [
  { mark: "OMPI_COMM_WORLD_SIZE", family: "Open MPI", exclusive: true },
  { mark: "PMI_SIZE", family: "MPICH" },
  { mark: "MV2_COMM_WORLD_SIZE", family: "MPICH", exclusive: true },
  { mark: "PMI_PORT", rank: "PMI_ID", family: "MPICH", exclusive: true },
  // Set by srun, and not in the batch script around it.
  { mark: "SLURM_STEP_NUM_TASKS" },
  { mark: "PMIX_RANK", rank: "PMIX_RANK" },
];

export function detectLaunch(env: NodeJS.ProcessEnv = process.env): Launch | undefined {
  const found = LAUNCHERS.find(({ mark, rank }) => (rank ? env[mark] : Number(env[mark]) > 0));
  if (!found) return undefined;
  const { mark, rank, family, exclusive } = found;
  if (!rank) return { size: Number(env[mark]), fewest: Number(env[mark]), family, exclusive };
  return { fewest: Math.max((Number(env[rank]) || 0) + 1, Number(env.MPI_LOCALNRANKS) || 0), family, exclusive };
}

/** "4 processes", or "at least 4 processes". */
export function processCount({ size, fewest }: Launch): string {
  return `${size ? "" : "at least "}${fewest} processes`;
}
