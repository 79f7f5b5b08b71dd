import type { Arena } from "../kernels/arena.js";

/** A swap of two blocks with a peer that makes the matching one. Either block may be empty. */
export interface Exchange {
  readonly peer: number;
  readonly send: number;
  readonly sendBytes: number;
  readonly receive: number;
  readonly receiveBytes: number;
}

/** All that ranks know of each other. Threads and MPI differ in nothing else. */
export interface Communicator {
  readonly rank: number;
  readonly size: number;
  /** The memory that messages leave from and arrive in. */
  readonly arena: Arena;
  /** Bytes from this rank's memory to a peer's, if kernels can reach that. */
  readonly distanceTo?: (peer: number) => number;
  /** Returns when all stages are done. They have different peers, and may be done in their order or all at once. */
  sendrecv(stages: readonly Exchange[]): void;
}

export function sending(peer: number, address: number, bytes: number): Exchange {
  return { peer, send: address, sendBytes: bytes, receive: 0, receiveBytes: 0 };
}

export function receiving(peer: number, address: number, bytes: number): Exchange {
  return { peer, send: 0, sendBytes: 0, receive: address, receiveBytes: bytes };
}

export function singleRank(arena: Arena): Communicator {
  // With no peer there is never a stage.
  return { rank: 0, size: 1, arena, sendrecv() {} };
}

export const MAX_RANKS = 1024;
