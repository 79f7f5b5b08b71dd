import type { PerLatitude, Row } from "../../kernels/language.js";
import type { GridView, Rows } from "../fluid/view.js";

/** Means and maxima along each latitude of the band in hand. A result lasts until the next call. */
export class Moments {
  private readonly result: PerLatitude;
  private readonly ones: Row;

  constructor(private readonly view: GridView) {
    this.result = view.sphere.newPerLatitude();
    this.ones = view.uniform([1])()[0];
  }

  /** The mean of a b c. */
  zonal(a: Row, b: Row = this.ones, c: Row = this.ones): PerLatitude {
    this.view.kernels.meanProduct(this.result, a, b, c);
    return this.result;
  }

  greatest(x: Row): PerLatitude {
    this.view.kernels.greatestValue(this.result, x);
    return this.result;
  }

  /** Of east² + north². */
  greatestSquare(east: Row, north: Row): PerLatitude {
    this.view.kernels.greatestSquare(this.result, east, north);
    return this.result;
  }

  /** A field less its zonal mean. */
  eddy(field: Rows): Rows {
    const { view } = this;
    return view.once(field, () =>
      view.levelled((out, k) => view.kernels.minusZonal(out, field()[k], 1, this.zonal(field()[k]))),
    );
  }
}
