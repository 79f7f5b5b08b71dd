// The derivatives of the transforms. Take the global mean of a product as the inner product, on the grid and among
// coefficients alike: analysis and synthesis are then each other's adjoints, so both directions use the same kernels.

import type { Reals, Row } from "../kernels/language.js";
import type { Band } from "../transforms/band.js";
import type { FourierBuffer, Transforms, WavePass } from "../transforms/fourier-buffer.js";
import type { Wavenumber } from "../transforms/spectral-field.js";
import { ShadowBuffer } from "./shadow-buffer.js";
import type { Tape, TapeEntry } from "./tape.js";

export class TapedTransforms implements Transforms {
  readonly shadow: ShadowBuffer;

  /** All ranks must make theirs together. */
  constructor(
    private readonly tape: Tape,
    private readonly buffer: FourierBuffer,
  ) {
    this.shadow = new ShadowBuffer(buffer, tape.shadows);
  }

  onBand(work: () => void): void {
    this.tape.defer(work);
  }

  toRows(band: Band, slice: number, rows: Reals, count: number): void {
    const { tape, shadow } = this;
    this.buffer.toRows(band, slice, rows, count);
    if (!tape.mode) return;
    const shadowRows = tape.shadows.of(rows);
    tape.add({
      tangent() {
        shadow.toRows(band, slice, shadowRows, count);
      },
      adjoint() {
        shadow.fromRows(band, slice, shadowRows, count);
        tape.shadows.clear(shadowRows);
      },
    });
  }

  fromRows(band: Band, slice: number, rows: Reals, count: number): void {
    const { tape, shadow } = this;
    if (!tape.holdsState) this.buffer.fromRows(band, slice, rows, count);
    if (!tape.mode) return;
    const shadowRows = tape.shadows.of(rows);
    tape.add({
      tangent() {
        shadow.fromRows(band, slice, shadowRows, count);
      },
      adjoint() {
        shadow.toRows(band, slice, shadowRows, count);
      },
    });
  }

  load(band: Band, slice: number, row: Row): void {
    const { tape, shadow } = this;
    this.buffer.load(band, slice, row);
    if (!tape.mode) return;
    const shadowRow = tape.shadows.of(row);
    tape.add({
      tangent() {
        shadow.load(band, slice, shadowRow);
      },
      adjoint() {
        shadow.addRow(band, slice, shadowRow);
      },
    });
  }

  overWavenumbers(pass: WavePass): void {
    if (this.tape.mode) this.recordPass(pass);
    else this.buffer.overWavenumbers(pass);
  }

  private recordPass(pass: WavePass): void {
    const { tape, shadow, buffer } = this;
    const { from, to } = pass;
    const byWave: TapeEntry[][] = [];
    const visit = (wave: Wavenumber): void => {
      byWave[wave.index] = tape.collect(() => pass.visit(wave));
    };
    if (from && tape.holdsState) tape.onShadows(() => buffer.sphere.wavenumbers.forEach(visit));
    else buffer.overWavenumbers({ from, to, visit });
    tape.add({
      tangent: () => shadow.overWavenumbers({ from, to, visit: ({ index }) => tape.play(byWave[index], "tangent") }),
      adjoint() {
        const reverse = ({ index }: Wavenumber): void => {
          // The analysis overwrites its table, so no earlier value of that has any effect.
          tape.shadows.clear(shadow.tables.inward.values);
          tape.play(byWave[index], "adjoint");
        };
        shadow.overWavenumbers({ from: to, to: from, visit: reverse });
        if (!from) shadow.clear();
      },
    });
  }
}
