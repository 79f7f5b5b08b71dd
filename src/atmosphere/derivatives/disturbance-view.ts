import { FILL_VALUE } from "../../base/packing.js";
import type { Tape } from "../../derivatives/tape.js";
import type { Band } from "../../transforms/band.js";
import type { SpectralField } from "../../transforms/spectral-field.js";
import { GridView, type Rows, type Viewed } from "../fluid/view.js";

/** A view whose fields are the tangents of those of the basic state. Its tape must be made after it is allocated. */
export class DisturbanceView extends GridView {
  readonly basic: GridView;

  constructor(
    fluid: Viewed,
    private readonly tapeOf: () => Tape,
    /** Whether the basic state's fields may have gaps, which the disturbance then has too. */
    private readonly hasGaps: boolean,
  ) {
    super(fluid);
    this.basic = new GridView(fluid);
  }

  override field(name: string): Rows {
    return this.once(name, () => this.shown((basic) => basic.field(name)));
  }

  override shown(build: (view: GridView) => Rows): Rows {
    const field = build(this.basic);
    return this.cached(() => {
      const tape = this.tapeOf();
      tape.differentiate("held tangent", field);
      return field().map((row) => {
        const shadow = tape.shadows.of(row);
        for (let i = 0; this.hasGaps && i < row.length; i++) if (row[i] === FILL_VALUE) shadow[i] = FILL_VALUE;
        return shadow;
      });
    });
  }

  override shownCoefficients(field: SpectralField): SpectralField {
    return this.tapeOf().shadows.ofField(field);
  }

  override allocate(): void {
    this.basic.allocate();
  }

  override forEachBand(time: number, observe: (band: Band) => void): void {
    const tape = this.tapeOf();
    tape.differentiate("held tangent", () =>
      this.basic.forEachBand(time, (band) => {
        this.moveTo(band);
        tape.unrecorded(() => observe(band));
      }),
    );
  }
}
