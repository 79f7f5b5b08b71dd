import { type Arena, DOUBLE } from "../wasm/arena.js";

/** All that ranks know of each other. Threads and MPI differ in nothing else. */
export interface Communicator {
  readonly rank: number;
  readonly size: number;
  /** The memory that messages leave from and arrive in. */
  readonly arena: Arena;
  /** Swaps two blocks with a peer that makes the matching call. Either block may be empty. */
  sendrecv(peer: number, send: number, sendBytes: number, receive: number, receiveBytes: number): void;
}

export function singleRank(arena: Arena): Communicator {
  return {
    rank: 0,
    size: 1,
    arena,
    sendrecv(): never {
      throw new Error("a single rank has no peer");
    },
  };
}

/** Copies a block of rank 0 to every rank, down a binary tree. */
export function broadcast(communicator: Communicator, address: number, bytes: number): void {
  const { rank, size } = communicator;
  for (let reach = 1; reach < size; reach *= 2) {
    if (rank < reach && rank + reach < size) communicator.sendrecv(rank + reach, address, bytes, 0, 0);
    else if (rank >= reach && rank < 2 * reach) communicator.sendrecv(rank - reach, 0, 0, address, bytes);
  }
}

/** Rank 0's value, which must survive JSON, on every rank. */
export function broadcastValue<T>(communicator: Communicator, value: T | undefined): T {
  if (communicator.size === 1) return value as T;
  const { arena } = communicator;
  const encoded = Buffer.from(JSON.stringify(value ?? null));
  let text = "";
  arena.temporarily(() => {
    const length = arena.newDoubles(1).fill(encoded.length);
    broadcast(communicator, length.byteOffset, DOUBLE);
    const bytes = arena.bytes(arena.allocate(length[0]), length[0]);
    if (communicator.rank === 0) bytes.set(encoded);
    broadcast(communicator, bytes.byteOffset, bytes.length);
    text = Buffer.from(bytes).toString();
  });
  return JSON.parse(text);
}

/** The largest of each of a few numbers over all ranks. A maximum is exact, so the order does not matter. */
export class GlobalMaximum {
  readonly values: Float64Array;
  private readonly incoming: Float64Array;

  constructor(
    private readonly communicator: Communicator,
    count: number,
  ) {
    this.values = communicator.arena.newDoubles(count);
    this.incoming = communicator.arena.newDoubles(count);
  }

  /** Replaces `values` on every rank by their maxima. */
  agree(): void {
    const { communicator, values, incoming } = this;
    const { rank, size } = communicator;
    for (let reach = 1; reach < size; reach *= 2) {
      if (rank % (2 * reach) === reach) communicator.sendrecv(rank - reach, values.byteOffset, values.byteLength, 0, 0);
      else if (rank % (2 * reach) === 0 && rank + reach < size) {
        communicator.sendrecv(rank + reach, 0, 0, incoming.byteOffset, incoming.byteLength);
        for (let i = 0; i < values.length; i++) values[i] = Math.max(values[i], incoming[i]);
      }
    }
    broadcast(communicator, values.byteOffset, values.byteLength);
  }
}

export function globalMaximum(communicator: Communicator, value: number): number {
  const maximum = new GlobalMaximum(communicator, 1);
  maximum.values[0] = value;
  maximum.agree();
  return maximum.values[0];
}
