// Typed arrays fill and copy shared memory a word at a time; these are several times faster.

export function clearBytes(address: usize, bytes: usize): void {
  memory.fill(address, 0, bytes);
}

export function copyBytes(target: usize, source: usize, bytes: usize): void {
  memory.copy(target, source, bytes);
}
