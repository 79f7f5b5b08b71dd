import { createHash, randomUUID } from "node:crypto";
import {
  closeSync,
  existsSync,
  fstatSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readFileSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { dirname, relative } from "node:path";
import { badInput } from "../base/errors.js";

/** A write may stop short, as when the disk fills; the next one then says why. */
export function writeAt(file: number, bytes: Uint8Array, position: number): void {
  for (let done = 0; done < bytes.length; ) done += writeSync(file, bytes, done, bytes.length - done, position + done);
}

/** Whatever happens, the path holds either its old content or all that `write` puts at the path it is given. */
export function replaceWith(path: string, write: (partial: string) => void, partial = `${path}.partial`): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    write(partial);
    renameSync(partial, path);
  } catch (error) {
    if (existsSync(partial)) rmSync(partial);
    throw (error as NodeJS.ErrnoException).path === partial ? Object.assign(error as Error, { path }) : error;
  }
}

/** `durable` makes the new content outlast a power cut. */
export function replaceFile(path: string, fill: (append: (bytes: Uint8Array) => void) => void, durable = false): void {
  replaceWith(path, (partial) => {
    const file = openSync(partial, "w");
    try {
      let position = 0;
      fill((bytes) => {
        writeAt(file, bytes, position);
        position += bytes.length;
      });
      if (durable) fsyncSync(file);
    } finally {
      closeSync(file);
    }
  });
}

export function replaceText(path: string, text: string, durable = false): void {
  replaceFile(path, (append) => append(Buffer.from(text)), durable);
}

/** A name for `replaceWith`, where other processes may write the same file at once. */
export function ownPartial(path: string): string {
  return `${path}.${randomUUID()}.partial`;
}

/** For a file that several processes keep up. Each looks again after it has written, so no stale text stays. */
export function replaceShared(path: string, current: () => string): void {
  for (let text = current(), written = ""; text !== written; written = text, text = current()) {
    if (existsSync(path) && readFileSync(path, "utf8") === text) return;
    replaceWith(path, (partial) => writeFileSync(partial, text), ownPartial(path));
  }
}

/** A file read in pieces. No read goes past its end, so a damaged length never becomes a huge allocation. */
export class BinaryFile {
  size = 0;
  private readonly file: number;

  constructor(readonly path: string) {
    this.file = openSync(path, "r");
    this.measure();
  }

  measure(): void {
    const status = fstatSync(this.file);
    this.size = status.size;
    if (!status.isFile()) this.refuse("this is not a file");
  }

  read(position: number, length: number, into?: Buffer): Buffer {
    if (!(length >= 0 && position + length <= this.size)) {
      this.refuse(`it is truncated or damaged: ${this.size} bytes, where ${position + length} are needed`);
    }
    const bytes = into ?? Buffer.from(new ArrayBuffer(length));
    for (let done = 0; done < length; ) {
      done +=
        readSync(this.file, bytes, done, length - done, position + done) || this.refuse("it shrank while being read");
    }
    return bytes;
  }

  /** Of the bytes before `end`, in hexadecimal. */
  sha256(end: number = this.size): string {
    const hash = createHash("sha256");
    for (let at = 0; at < end; at += 2 ** 24) hash.update(this.read(at, Math.min(2 ** 24, end - at)));
    return hash.digest("hex");
  }

  /** Whether the file starts with these Latin-1 characters. */
  startsWith(magic: string): boolean {
    return this.size >= magic.length && this.read(0, magic.length).toString("latin1") === magic;
  }

  refuse(cause: string): never {
    return badInput(`${this.path}: ${cause}.`);
  }

  close(): void {
    closeSync(this.file);
  }
}

/** Opens a file for a reader that keeps it open, and closes it if the reader refuses it. */
export function openWith<T>(path: string, reader: (file: BinaryFile) => T): T {
  const file = new BinaryFile(path);
  try {
    return reader(file);
  } catch (error) {
    file.close();
    throw error;
  }
}

export function inspectFile<T>(path: string, reader: (file: BinaryFile) => T): T {
  return openWith(path, (file) => {
    const result = reader(file);
    file.close();
    return result;
  });
}

/** Refuses a file of a resumed job that has lost some of what its restart counts on. */
export function refuseShortened(path: string): never {
  return badInput(
    `${path} is missing, or shorter than restart.nc expects. Restore it, or start a new job from the restart with --ini.`,
  );
}

/** A path as the user would type it. */
export function shown(path: string): string {
  const near = relative(".", path);
  return near.startsWith("..") ? path : near || ".";
}

export function hashOf(path: string): string {
  return inspectFile(path, (file) => file.sha256());
}

export function refuseFileAsOut(directory: string): void {
  if (existsSync(directory) && !statSync(directory).isDirectory())
    badInput(`--out: ${shown(directory)} is a file, where a folder is needed.`);
}
