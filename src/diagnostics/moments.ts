import type { GridView } from "./view.js";

/** Means along the ring in hand. */
export class Moments {
  /** The last result, north and south. */
  private readonly pair: Float64Array;
  private readonly ones: Float64Array;

  constructor(private readonly view: GridView) {
    this.pair = view.sphere.arena.newDoubles(2);
    this.ones = view.uniform([1])()[0];
  }

  /** The mean of a b c in each hemisphere; it lasts until the next call. */
  zonal(a: Float64Array, b: Float64Array = this.ones, c: Float64Array = this.ones): Float64Array {
    const { pair, view } = this;
    view.kernels.sumProducts(pair.byteOffset, a.byteOffset, b.byteOffset, c.byteOffset, view.sphere.rowBytes);
    pair[0] /= view.sphere.grid.nlon;
    pair[1] /= view.sphere.grid.nlon;
    return pair;
  }

  /** The mean of a b c over both hemispheres. */
  mean(a: Float64Array, b?: Float64Array, c?: Float64Array): number {
    const pair = this.zonal(a, b, c);
    return (pair[0] + pair[1]) / 2;
  }

  /** The largest length of the vector (a, b). */
  longest(a: Float64Array, b: Float64Array): number {
    const { pair, view } = this;
    view.kernels.largestSquare(pair.byteOffset, a.byteOffset, b.byteOffset, view.sphere.rowBytes);
    return Math.sqrt(Math.max(pair[0], pair[1]));
  }

  /** A field less its zonal mean. */
  eddy(name: string): () => readonly Float64Array[] {
    const { view } = this;
    const field = view.field(name);
    return view.once(`eddy ${name}`, () =>
      view.levelled((out, k) => {
        const mean = this.zonal(field()[k]);
        view.kernels.scaleRow(out.byteOffset, field()[k].byteOffset, out.byteLength, 1, -mean[0], -mean[1]);
      }),
    );
  }
}
