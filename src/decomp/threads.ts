import { availableParallelism } from "node:os";
import { tabulate } from "../base/arrays.js";
import { Arena, createMemory } from "../wasm/arena.js";
import type { Communicator } from "./communicator.js";

/** What threads share: every rank's memory, and a board on which each offers one message at a time. */
export interface ThreadGroup {
  readonly memories: readonly WebAssembly.Memory[];
  readonly board: Int32Array;
}

/** Words of the board for each rank, a cache line: the addressee plus one (0 when taken), then the address. */
const OFFER = 16;
/** About a millisecond: longer than the usual wait, which a sleep would double. */
const SPINS = 100_000;

export function createThreadGroup(ranks: number): ThreadGroup {
  return { memories: tabulate(ranks, createMemory), board: new Int32Array(new SharedArrayBuffer(4 * OFFER * ranks)) };
}

/** The receiver copies straight from the sender's memory, so a message is copied once. */
export class ThreadCommunicator implements Communicator {
  readonly size: number;
  readonly arena: Arena;
  private readonly views: Buffer[];
  private readonly spins: number;

  constructor(
    private readonly group: ThreadGroup,
    readonly rank: number,
  ) {
    this.size = group.memories.length;
    this.arena = new Arena(group.memories[rank]);
    this.views = group.memories.map((memory) => Buffer.from(memory.buffer));
    // With more ranks than cores, a spinning rank holds the core that its peer needs.
    this.spins = this.size <= availableParallelism() ? SPINS : 0;
  }

  sendrecv(peer: number, send: number, sendBytes: number, receive: number, receiveBytes: number): void {
    const { board } = this.group;
    const mine = this.rank * OFFER;
    const theirs = peer * OFFER;
    if (sendBytes > 0) {
      board[mine + 1] = send;
      this.post(mine, peer + 1);
    }
    if (receiveBytes > 0) {
      this.waitFor(theirs, this.rank + 1);
      const source = board[theirs + 1] >>> 0;
      const target = this.view(this.rank, receive + receiveBytes);
      // On shared memory `copy` and `set` go a word at a time, where `fill` is a plain and far faster memcpy.
      target.fill(
        this.view(peer, source + receiveBytes).subarray(source, source + receiveBytes),
        receive,
        receive + receiveBytes,
      );
      this.post(theirs, 0);
    }
    if (sendBytes > 0) this.waitFor(mine, 0);
  }

  private view(rank: number, end: number): Buffer {
    if (this.views[rank].length < end) {
      const memory = this.group.memories[rank];
      memory.grow(0); // Makes this thread see another's growth.
      this.views[rank] = Buffer.from(memory.buffer);
    }
    return this.views[rank];
  }

  private post(index: number, value: number): void {
    Atomics.store(this.group.board, index, value);
    Atomics.notify(this.group.board, index);
  }

  private waitFor(index: number, wanted: number): void {
    for (let spin = 0; ; spin++) {
      const seen = Atomics.load(this.group.board, index);
      if (seen === wanted) return;
      if (spin >= this.spins) Atomics.wait(this.group.board, index, seen);
    }
  }
}
