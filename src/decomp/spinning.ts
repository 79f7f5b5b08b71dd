// Whether a waiting rank spins or sleeps. A spin saves the time of waking up. But on a busy machine it holds the
// core that the peer needs, so a rank spins only while that has paid. All times are in milliseconds.

/** Longer than the usual wait. */
const LONGEST_SPIN = 0.4;
/** What a spin that ends in time has saved. */
const WAKING = 0.04;
/** The share of the time that may go on spins in vain, to find out whether the machine is quiet again. */
const TRIAL_SHARE = 0.01;
const MOST_CREDIT = 10;

export class SpinAccount {
  private credit = MOST_CREDIT;
  private began = 0;

  /** At the start of a wait. Returns the time until which to spin. */
  open(): number {
    const now = performance.now();
    this.credit = Math.min(MOST_CREDIT, this.credit + TRIAL_SHARE * (now - this.began));
    this.began = now;
    return this.credit > 0 ? now + LONGEST_SPIN : 0;
  }

  /** At the end of a wait that began with a spin. */
  close(): void {
    this.credit += performance.now() - this.began < LONGEST_SPIN ? WAKING : -LONGEST_SPIN;
  }
}
