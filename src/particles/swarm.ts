// Particles in a medium, which move by Heun's scheme. It is of second order, and needs the flow at one time only:
//
//   x* = x + Δt v,     x′ = x + Δt (v + v(x*))/2,     v′ = v(x′),     where v is kept from the step before.

import { type Medium, PLACE } from "../engine/medium.js";

export class Swarm {
  rates: Float64Array;
  private readonly before = new Float64Array(PLACE);
  private readonly rate = new Float64Array(PLACE);

  /** The medium must be fresh, for this and for all that follows. `time` is the model's, in seconds. */
  constructor(
    readonly medium: Medium,
    public places: Float64Array,
    public time: number,
    rates?: Float64Array,
  ) {
    this.rates = rates ?? new Float64Array(places.length);
    if (!rates) this.move(0, places, this.rates);
  }

  get count(): number {
    return this.places.length / PLACE;
  }

  advanceTo(time: number): void {
    this.move(time - this.time, this.places, this.rates);
    this.time = time;
  }

  /** Where they would be. They stay, so that a record or a restart between their steps changes nothing. */
  placesAt(time: number): Float64Array {
    if (time === this.time) return this.places;
    const places = this.places.slice();
    this.move(time - this.time, places);
    return places;
  }

  private move(span: number, places: Float64Array, newRates?: Float64Array): void {
    const { medium, rates, before, rate } = this;
    for (let at = 0; at < places.length; at += PLACE) {
      for (let n = 0; n < PLACE; n++) {
        before[n] = places[at + n];
        places[at + n] += span * rates[at + n];
      }
      medium.settle(places, at, before, rate);
      for (let n = 0; n < PLACE; n++) places[at + n] = before[n] + (span / 2) * (rates[at + n] + rate[n]);
      medium.settle(places, at, before, rate);
      for (let n = 0; newRates && n < PLACE; n++) newRates[at + n] = rate[n];
    }
  }
}
