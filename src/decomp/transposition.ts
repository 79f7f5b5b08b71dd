import { tabulate } from "../base/arrays.js";
import type { Grid } from "../grid/grid.js";
import { TILE } from "../legendre/legendre.js";
import { oddLines } from "../wasm/arena.js";
import type { Block } from "./collectives.js";
import type { Communicator, Stage } from "./communicator.js";
import { evenShare, wavenumbersOf } from "./ownership.js";

/**
 * Fourier data, with a slot for each (wavenumber, ring), and its exchange between ranks (BOB guide, section 3c).
 * A rank holds it in two ways: all wavenumbers of its rings, for the FFT, and all rings of its wavenumbers,
 * for the Legendre transform. Each is one block of [wavenumber][ring] for each peer, so a message needs no
 * packing; the rank's own block serves both ways and never moves.
 */
export class Transposition {
  /** Bytes from one wavenumber to the next within a block. */
  readonly wavenumberStride: number;
  /** A table by m: the address of its slot at this rank's first ring. */
  readonly wavenumberSlots: number;
  /** A table by ring: the address of its slot at this rank's first wavenumber. */
  readonly ringSlots: number;
  private readonly forward: Stage[];
  private readonly backward: Stage[];

  constructor(
    private readonly communicator: Communicator,
    { truncation, rings }: Grid,
    readonly slotBytes: number,
  ) {
    const { arena, rank, size } = communicator;
    const wavenumbers = tabulate(size, (peer) => wavenumbersOf(truncation, peer, size));
    const mostRings = Math.ceil(rings.length / size);
    // The rings that pad the last tile share a spare slot, which stays zero.
    const spare = rings.length % TILE === 0 ? 0 : 1;
    this.wavenumberStride = oddLines((mostRings + spare) * slotBytes);

    const block = (wavenumberOwner: number, ringOwner: number): Block => {
      const used = ringOwner < rings.length || ringOwner === wavenumberOwner;
      const bytes = used ? wavenumbers[wavenumberOwner].length * this.wavenumberStride : 0;
      return { address: arena.allocate(bytes), bytes };
    };
    const myRings = tabulate(size, (peer) => block(peer, rank));
    const myWavenumbers = tabulate(size, (peer) => (peer === rank ? myRings[rank] : block(rank, peer)));
    this.forward = pairwiseStages(communicator, myRings, myWavenumbers);
    this.backward = pairwiseStages(communicator, myWavenumbers, myRings);

    const wavenumberSlots = arena.newWords(truncation + 1);
    const ringSlots = arena.newWords(rings.length + TILE).fill(myRings[rank].address + mostRings * slotBytes);
    for (let peer = 0; peer < size; peer++) {
      wavenumbers[peer].forEach((m, index) => {
        wavenumberSlots[m] = myRings[peer].address + index * this.wavenumberStride;
      });
      const { first, count } = evenShare(rings.length, peer, size);
      for (let j = 0; j < count; j++) ringSlots[first + j] = myWavenumbers[peer].address + j * slotBytes;
    }
    this.wavenumberSlots = wavenumberSlots.byteOffset;
    this.ringSlots = ringSlots.byteOffset;
  }

  toWavenumberOwners(): void {
    this.communicator.sendrecv(this.forward);
  }

  toRingOwners(): void {
    this.communicator.sendrecv(this.backward);
  }
}

/** In stage s the ranks whose numbers add to s are a pair, which works for any rank count. */
function pairwiseStages({ rank, size }: Communicator, outgoing: readonly Block[], incoming: readonly Block[]): Stage[] {
  const peers = tabulate(size, (stage) => (stage - rank + size) % size).filter((peer) => peer !== rank);
  return peers.map((peer) => ({
    peer,
    send: outgoing[peer].address,
    sendBytes: outgoing[peer].bytes,
    receive: incoming[peer].address,
    receiveBytes: incoming[peer].bytes,
  }));
}
