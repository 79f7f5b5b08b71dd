// Where the launcher's own MPI library may be. A system often has several, some only as another package's dependency.

import { existsSync, realpathSync } from "node:fs";
import { basename, delimiter, join } from "node:path";
import { detectLaunch, type MpiFamily } from "./launcher.js";

const LIBRARIES: Readonly<Record<MpiFamily, readonly string[]>> = {
  "Open MPI": ["libmpi.so.40", "libmpi.40.dylib"],
  MPICH: ["libmpi_cray.so.12", "libmpi_cray.so", "libmpich.so.12", "libmpi.so.12", "libmpi.12.dylib"],
};

function foldersOf(list: string | undefined): string[] {
  return list?.split(delimiter).filter(Boolean) ?? [];
}

/** The mpirun that the user would get by typing it, with the folders of its installation's libraries. */
function installedLauncher(env: NodeJS.ProcessEnv): { family?: MpiFamily; folders: string[] } {
  const link = foldersOf(env.PATH)
    .flatMap((folder) => [join(folder, "mpirun"), join(folder, "mpiexec")])
    .find(existsSync);
  if (!link) return { folders: [] };
  const program = realpathSync(link);
  const isOpenMpi =
    /orte|prte|openmpi/.test(basename(program)) ||
    (!/hydra|mpich/.test(basename(program)) && existsSync(join(program, "../ompi_info")));
  return {
    family: isOpenMpi ? "Open MPI" : "MPICH",
    folders: ["lib", "lib64", "lib/release"].map((folder) => join(program, "../..", folder)),
  };
}

/** The likeliest first: those of a loaded module, those beside mpirun, and then the system's. */
export function libraryCandidates(env: NodeJS.ProcessEnv = process.env): string[] {
  if (env.BOB_MPI_LIBRARY) return [env.BOB_MPI_LIBRARY];
  const launched = detectLaunch(env)?.family;
  const installed = installedLauncher(env);
  // Open MPI cannot start without PMIx or its own programs.
  const likeliest = launched ?? (env.PMIX_RANK ? "Open MPI" : (installed.family ?? "MPICH"));
  const names = [...LIBRARIES[likeliest], ...Object.values(LIBRARIES).flat()];
  const paths = [...foldersOf(env.LD_LIBRARY_PATH), ...foldersOf(env.CRAY_LD_LIBRARY_PATH), ...installed.folders]
    .flatMap((folder) => (launched ? LIBRARIES[launched] : names).map((name) => join(folder, name)))
    .filter(existsSync);
  return [...new Set([...paths, ...names, "libmpi.so", "libmpi.dylib"])];
}
