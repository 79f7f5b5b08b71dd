import { tabulate } from "../base/arrays.js";
import type { Grid } from "../grid/grid.js";
import { TILE } from "../legendre/legendre.js";
import { oddLines } from "../wasm/arena.js";
import type { Communicator } from "./communicator.js";
import { evenShare, wavenumbersOf } from "./ownership.js";

interface Block {
  readonly address: number;
  readonly bytes: number;
}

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
  private readonly myRings: Block[];
  private readonly myWavenumbers: Block[];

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
    this.myRings = tabulate(size, (peer) => block(peer, rank));
    this.myWavenumbers = tabulate(size, (peer) => (peer === rank ? this.myRings[rank] : block(rank, peer)));

    const wavenumberSlots = arena.newWords(truncation + 1);
    const ringSlots = arena.newWords(rings.length + TILE).fill(this.myRings[rank].address + mostRings * slotBytes);
    for (let peer = 0; peer < size; peer++) {
      wavenumbers[peer].forEach((m, index) => {
        wavenumberSlots[m] = this.myRings[peer].address + index * this.wavenumberStride;
      });
      const { first, count } = evenShare(rings.length, peer, size);
      for (let j = 0; j < count; j++) ringSlots[first + j] = this.myWavenumbers[peer].address + j * slotBytes;
    }
    this.wavenumberSlots = wavenumberSlots.byteOffset;
    this.ringSlots = ringSlots.byteOffset;
  }

  toWavenumberOwners(): void {
    this.exchange(this.myRings, this.myWavenumbers);
  }

  toRingOwners(): void {
    this.exchange(this.myWavenumbers, this.myRings);
  }

  /** In stage s the ranks whose numbers add to s are a pair, which works for any rank count. */
  private exchange(outgoing: Block[], incoming: Block[]): void {
    const { rank, size } = this.communicator;
    for (let stage = 0; stage < size; stage++) {
      const peer = (stage - rank + size) % size;
      if (peer === rank) continue;
      const send = outgoing[peer];
      const receive = incoming[peer];
      this.communicator.sendrecv(peer, send.address, send.bytes, receive.address, receive.bytes);
    }
  }
}
