/** A number for people: at most that many digits, and no trailing zeros. */
export function short(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 1e7) ? rounded.toExponential().replace("e+", "e") : String(rounded);
}

export function duration(seconds: number, digits = 2): string {
  if (seconds < 90) return `${short(seconds, digits)} s`;
  return seconds < 5400 ? `${short(seconds / 60, digits)} min` : `${short(seconds / 3600, digits)} h`;
}

export function size(bytes: number): string {
  if (bytes < 1e6) return `${short(bytes / 1e3, 3)} kB`;
  return bytes < 1e9 ? `${short(bytes / 1e6, 3)} MB` : `${short(bytes / 1e9, 3)} GB`;
}

/** A list, with its middle left out when it is long. */
export function abridged(items: readonly string[], most = 24): string {
  return (items.length > most ? [...items.slice(0, most - 4), "...", ...items.slice(-2)] : items).join(", ");
}

/** A user's text, cut to a length that a message can quote. */
export function clipped(text: string, most = 80): string {
  return text.length > most ? `${text.slice(0, most)}...` : text;
}

/** Rows of cells as aligned lines. */
export function table(rows: readonly (readonly string[])[]): string {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  return rows
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(width(column)))
        .join("  ")
        .trimEnd(),
    )
    .join("\n");
}

/** "a, b or c" */
export function alternatives(names: readonly string[]): string {
  return names.length > 1 ? `${names.slice(0, -1).join(", ")} or ${names.at(-1)}` : names.join();
}

/** JSON for the inside of a script element, which only a < could end. */
export function scriptJson(value: unknown): string {
  return JSON.stringify(value).replaceAll("<", "\\u003c");
}
