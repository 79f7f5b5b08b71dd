import { createRequire } from "node:module";
import { duration } from "../base/format.js";
import { Console } from "../launch/progress.js";
import { rasterise } from "./png.js";

/** The package has no types of its own. */
interface Gifenc {
  GIFEncoder(): {
    writeFrame(index: Uint8Array, width: number, height: number, options: { palette: number[][]; delay: number }): void;
    finish(): void;
    bytes(): Uint8Array;
  };
  quantize(pixels: Uint8Array, colours: number): number[][];
  applyPalette(pixels: Uint8Array, palette: number[][]): Uint8Array;
}

export async function encodeGif(
  frames: readonly (() => string)[],
  zoom: number,
  framesPerSecond: number,
): Promise<Uint8Array> {
  const { GIFEncoder, quantize, applyPalette }: Gifenc = createRequire(import.meta.url)("gifenc");
  const gif = GIFEncoder();
  let palette: number[][] | undefined;
  const [console, start] = [new Console(), performance.now()];
  for (const [done, draw] of frames.entries()) {
    const left = ((frames.length - done) * (performance.now() - start)) / (1000 * done);
    if (done > 0) console.status(`frame ${done + 1} of ${frames.length}, ${duration(left)} left`);
    const { pixels, width } = await rasterise(draw(), zoom);
    // One palette keeps the colours from flickering. The first frame's colour bar has them all.
    palette ??= [[255, 255, 255], ...quantize(pixels, 255).filter((colour) => Math.min(...colour) < 252)];
    const options = { palette, delay: 1000 / framesPerSecond };
    gif.writeFrame(applyPalette(pixels, palette), width, pixels.length / 4 / width, options);
  }
  console.erase();
  gif.finish();
  return gif.bytes();
}
