function scramble(bits: number): number {
  const once = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

/**
 * A uniform number in (0, 1) that depends only on four whole numbers. With no generator state there is
 * nothing to share between ranks and nothing to save in a restart.
 */
export function hashedUniform(seed: number, a: number, b: number, c: number): number {
  const bits = scramble(scramble(scramble(scramble(seed + 0x9e3779b9) + a) + b) + c);
  return ((bits >>> 0) + 0.5) / 2 ** 32;
}
