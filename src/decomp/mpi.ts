// The system's MPI library, through koffi. Open MPI's handles are the addresses of exported symbols, and those of
// the MPICH family (MPICH, Intel MPI, MVAPICH, Cray) are integer constants; both fit an intptr_t.

import type { LibraryHandle } from "koffi";
import { badInput } from "../base/errors.js";
import type { Arena } from "../wasm/arena.js";
import type { Communicator } from "./communicator.js";
import { detectLaunch, type Launch, type MpiFamily } from "./launcher.js";

type Koffi = typeof import("koffi").default;

const LIBRARIES: Readonly<Record<MpiFamily, readonly string[]>> = {
  "Open MPI": ["libmpi.so.40", "libmpi.40.dylib"],
  MPICH: ["libmpich.so.12", "libmpi.so.12", "libmpi.12.dylib"],
};
const MPICH_HANDLES = { world: 0x44000000, byte: 0x4c00010d };
/** Larger than either family's MPI_Status. */
const STATUS_BYTES = 64;

export interface Mpi {
  readonly rank: number;
  readonly size: number;
  communicator(arena: Arena): Communicator;
  /** Ends every rank at once. */
  abort(status: number): never;
  finalize(): void;
}

function openLibrary(koffi: Koffi, launch: Launch | undefined): { library: LibraryHandle; name: string } {
  const chosen = process.env.BOB_MPI_LIBRARY;
  const families = [launch?.family ?? "Open MPI", "Open MPI", "MPICH"] as const;
  const names = chosen
    ? [chosen]
    : [...new Set(families.flatMap((family) => LIBRARIES[family])), "libmpi.so", "libmpi.dylib"];
  for (const name of names) {
    try {
      // Open MPI's plug-ins look for its symbols globally.
      return { library: koffi.load(name, { global: true }), name };
    } catch {
      // The next name may be the one that this system has.
    }
  }
  return badInput(
    `no MPI library could be loaded (tried ${names.join(", ")}). Install Open MPI or MPICH (Debian: openmpi-bin or mpich), ` +
      "load your cluster's MPI module, or set BOB_MPI_LIBRARY to the library's path.",
  );
}

function handlesOf(
  koffi: Koffi,
  library: LibraryHandle,
): { family: MpiFamily; world: number | bigint; byte: number | bigint } {
  try {
    const [world, byte] = ["ompi_mpi_comm_world", "ompi_mpi_byte"].map((name) => koffi.address(library.symbol(name)));
    return { family: "Open MPI", world, byte };
  } catch {
    return { family: "MPICH", ...MPICH_HANDLES };
  }
}

export async function connectMpi(): Promise<Mpi> {
  const koffi: Koffi = await import("koffi").then(
    (loaded) => loaded.default,
    () => badInput("--mpi needs the optional package koffi, which is not installed. Run: npm install koffi"),
  );
  const launch = detectLaunch();
  const { library, name } = openLibrary(koffi, launch);
  const bind = (signature: string): ((...values: unknown[]) => number) => {
    try {
      return library.func(`int ${signature}`);
    } catch {
      return badInput(`${name} is not an MPI library. Set BOB_MPI_LIBRARY to the one that belongs to your launcher.`);
    }
  };
  const { family, world, byte } = handlesOf(koffi, library);
  const wrongLibrary = (cause: string): never =>
    badInput(
      `${cause}, so each process would run a job of its own. Use the launcher of ${name} (${family}), or set BOB_MPI_LIBRARY to the launcher's library.`,
    );
  if (launch?.family === "Open MPI" && family !== "Open MPI")
    wrongLibrary("the launcher is Open MPI's and the library is not");

  bind("MPI_Init(void *, void *)")(null, null);
  const finalize = bind("MPI_Finalize()");
  const [rank, size] = ["rank", "size"].map((what) => {
    const answer = new Int32Array(1);
    bind(`MPI_Comm_${what}(intptr_t, void *)`)(world, answer);
    return answer[0];
  });
  if (launch && launch.size !== size) {
    finalize();
    wrongLibrary(`the launcher started ${launch.size} processes and the library sees ${size}`);
  }
  const exchange = bind(
    "MPI_Sendrecv(uintptr_t, int, intptr_t, int, int, uintptr_t, int, intptr_t, int, int, intptr_t, uintptr_t)",
  );
  return {
    rank,
    size,
    finalize,
    abort(status) {
      bind("MPI_Abort(intptr_t, int)")(world, status);
      return process.exit(status);
    },
    communicator(arena) {
      // Shared WebAssembly memory grows in place, so its address holds.
      const base = Number(koffi.address(arena.bytes(0, 1)));
      const status = base + arena.allocate(STATUS_BYTES);
      return {
        rank,
        size,
        arena,
        sendrecv(stages) {
          for (const { peer, send, sendBytes, receive, receiveBytes } of stages) {
            if (sendBytes + receiveBytes === 0) continue;
            exchange(base + send, sendBytes, byte, peer, 0, base + receive, receiveBytes, byte, peer, 0, world, status);
          }
        },
      };
    },
  };
}
