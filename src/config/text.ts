import { closeSync, openSync, readFileSync, readSync, statSync } from "node:fs";
import { badInput } from "../base/errors.js";

const LARGEST_SETTINGS = 1 << 20;

function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // Without a mark, UTF-16 shows by the zero bytes of its ASCII characters.
  const start = bytes.subarray(0, 200);
  if (start.filter((byte) => byte === 0).length < start.length / 4) return "utf-8";
  return start.indexOf(0) % 2 === 1 ? "utf-16le" : "utf-16be";
}

function refuseNetcdf(bytes: Uint8Array, name: string): void {
  if (/^(CDF\p{Cc}|\u0089HDF)/u.test(String.fromCharCode(...bytes.subarray(0, 4))))
    badInput(
      `${name} is a NetCDF file, not an experiment file. Give gridded fields to --from, and a state or a restart to --ini.`,
    );
}

/**
 * Text as editors save it, with plain line ends. A byte of some other code page becomes U+FFFD: harmless in a
 * comment, and refused in a value, where its meaning would be a guess.
 */
function decode(bytes: Uint8Array): string {
  return new TextDecoder(encodingOf(bytes))
    .decode(bytes)
    .replace(/\r+\n?/g, (ends) => "\n".repeat(ends.endsWith("\n") ? 1 : ends.length));
}

/** A module or a file that it imports, which may be a table of any size. */
export function readSource(path: string): string {
  return decode(readFileSync(path));
}

export function withoutComments(code: string): string {
  return code.replace(/(?<=^|\s)(\/\/.*|\/\*[\s\S]*?\*\/)/g, "");
}

export function decodeText(bytes: Uint8Array, name: string): string {
  refuseNetcdf(bytes, name);
  const text = decode(bytes);
  if (text.includes("\0"))
    badInput(`${name} is not a text file in UTF-8 or UTF-16. Give an experiment file or a namelist.`);
  return text;
}

function refuseLarge(name: string): never {
  return badInput(`${name} is too large to be settings. For a state use --ini, and for gridded fields --from.`);
}

/** Counts as it reads, since a pipe or a device has no size and may have no end. */
export function readText(path: string): string {
  if (statSync(path).isDirectory()) badInput(`${path}: this is a folder, where a file is needed.`);
  const bytes = Buffer.alloc(LARGEST_SETTINGS + 1);
  const file = openSync(path, "r");
  try {
    for (let length = 0; length < bytes.length; ) {
      const count = readSync(file, bytes, length, bytes.length - length, null);
      if (count === 0) return decodeText(bytes.subarray(0, length), path);
      length += count;
    }
    refuseNetcdf(bytes, path);
    return refuseLarge(path);
  } finally {
    closeSync(file);
  }
}

export async function readStream(stream: AsyncIterable<Uint8Array>, name: string): Promise<string> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of stream) {
    length += chunk.length;
    if (length > LARGEST_SETTINGS) refuseLarge(name);
    chunks.push(chunk);
  }
  return decodeText(Buffer.concat(chunks), name);
}
