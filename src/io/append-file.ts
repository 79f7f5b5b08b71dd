import { closeSync, fdatasyncSync, ftruncateSync, openSync, statSync } from "node:fs";
import { badInput } from "../base/errors.js";
import { writeAt } from "./files.js";

/** A plain file that grows, and that a resumed job cuts back to where its restart was written. */
export class AppendFile {
  private readonly file: number;

  constructor(
    path: string,
    private length: number,
  ) {
    if (length > 0 && statSync(path).size < length) {
      badInput(`${path} is shorter than restart.nc expects. Restore it, or start anew with --ini.`);
    }
    this.file = openSync(path, length > 0 ? "r+" : "w");
    ftruncateSync(this.file, length);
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
