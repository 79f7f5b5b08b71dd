import { existsSync } from "node:fs";
import { describe, expect, test } from "vitest";
import {
  bob,
  commandLine,
  execute,
  expectFailure,
  fingerprint,
  hasTool,
  inScratchFolder,
  succeeds,
  summaryOf,
  write,
} from "./support.js";

inScratchFolder();

/** BOB_TEST_MPIRUN=mpirun.mpich tries the other family. */
const MPIRUN = process.env.BOB_TEST_MPIRUN ?? "mpirun";
const OPEN_MPI = {
  OMPI_ALLOW_RUN_AS_ROOT: "1",
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: "1",
  OMPI_MCA_rmaps_base_oversubscribe: "1",
  OMPI_MCA_btl: "self,vader",
};

const withEnvironment = (line, env) => execute(line, { env: { ...process.env, ...env } });
const launch = (processes, ...parts) =>
  withEnvironment([MPIRUN, "-n", String(processes), ...commandLine("bob", ...parts)], OPEN_MPI);

test("a launcher without --mpi is refused, unless separate jobs are meant", () => {
  const line = commandLine("bob", "--icn bti --res 5 --ndays 0");
  for (const name of ["OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"])
    expectFailure(withEnvironment(line, { [name]: "4" }), 2, /started 4 processes.*--mpi/);
  succeeds(withEnvironment([...line, "--no-mpi"], { PMI_SIZE: "4" }));
});

test("a missing library is named, with what to install", () => {
  expectFailure(
    withEnvironment(commandLine("bob", "--mpi --icn bti"), { BOB_MPI_LIBRARY: "/nowhere/libmpi.so" }),
    2,
    /no MPI library.*Install Open MPI or MPICH/,
  );
});

describe.skipIf(!hasTool(MPIRUN, "--version"))(MPIRUN, () => {
  test.each(["--icn w5 --res 21", "--icn hs --res 10 --plev 4 --mean.start=0d"])(
    "%s has the bits of threads on 2 and 3 processes, and resumes either way",
    (settings) => {
      bob(settings, "--ndays 1.5 --out threads");
      for (const processes of [2, 3]) {
        succeeds(launch(processes, "--mpi", settings, `--ndays 1.5 --out mpi${processes}`));
        expect(fingerprint(`mpi${processes}`)).toEqual(fingerprint("threads"));
      }
      bob(settings, "--ndays 0.5 --ranks 2 --out mixed");
      succeeds(launch(3, "--mpi --resume mixed --ndays 1"));
      bob("--resume mixed --ndays 1.5");
      expect(fingerprint("mixed")).toEqual(fingerprint("threads"));
    },
  );

  test("a library that sees one process where the launcher started more is refused", () => {
    const result = withEnvironment(commandLine("bob", "--mpi --icn bti"), { ...OPEN_MPI, SLURM_STEP_NUM_TASKS: "2" });
    expectFailure(result, 2, /started 2 processes and the library sees 1/);
    expect(existsSync("jobs")).toBe(false);
  });

  test("bad input is said once, and a blow-up keeps its status", () => {
    const refused = launch(2, "--mpi --icn bti --res 3");
    expectFailure(refused, 2, /out of range/);
    expect(refused.stderr.match(/out of range/g)).toHaveLength(1);
    expectFailure(launch(2, "--mpi --icn bti --res 21 --tstd 6 --ndays 30"), 3, /blew up/);
  });

  test("a failure on another rank than the first ends all with its cause, and the job can go on", () => {
    const module = `import { existsSync } from "node:fs";
      export const forcing = { zonal: true, drag: ({ lat, time }) => (time > 5e4 && Math.abs(lat) < 0.1 && !existsSync("mended") ? oops : 0) };`;
    const result = launch(
      2,
      "--mpi --icn bti --res 10 --ndays 1 --out job --output.restart_every=4h --module",
      write("fails.js", module),
    );
    expectFailure(result, 2, /rank 1: your module .*line 2: ReferenceError: oops/);
    write("mended", "");
    succeeds(launch(2, "--mpi --resume job"));
    expect(summaryOf("job").status).toBe("done");
  });
});
