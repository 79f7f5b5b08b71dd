import { closeSync, fdatasyncSync, ftruncateSync, openSync, statSync } from "node:fs";
import { refuseShortened, writeAt } from "./files.js";

/** A plain file that grows, and that a resumed job cuts back to where its restart was written. */
export class AppendFile {
  private readonly file: number;

  constructor(
    path: string,
    private length: number,
  ) {
    if (length > (statSync(path, { throwIfNoEntry: false })?.size ?? 0)) refuseShortened(path);
    this.file = openSync(path, length > 0 ? "r+" : "w");
  }

  /** Drops all after the length that it was opened with. */
  rewind(): void {
    ftruncateSync(this.file, this.length);
  }

  append(bytes: Uint8Array): void {
    writeAt(this.file, bytes, this.length);
    this.length += bytes.length;
  }

  sync(): void {
    fdatasyncSync(this.file);
  }

  close(): void {
    closeSync(this.file);
  }
}
