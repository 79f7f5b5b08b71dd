// A message carries the keys of settings as data, since a part of a coupled job has them under other names.

/** The name by which the user gives a key. Nothing if the user cannot give it. */
export type Scope = (key: string) => string | undefined;

export type MessagePiece = string | { readonly key: string; readonly dashes: string; readonly offered?: string };

export class Message {
  constructor(readonly pieces: readonly MessagePiece[]) {}

  toString(): string {
    return spell(this);
  }
}

export type Wording = string | Message;

/** Braces in the fixed text mark a key or a flag, as in say`Give {nu}, or {--step} ${step}.` or say`{tracers.${name}.shape}`. */
export function say(fixed: TemplateStringsArray, ...values: unknown[]): Message {
  const pieces: MessagePiece[] = [];
  let open: string | undefined;
  const add = (value: unknown): void => {
    if (open !== undefined) open += value;
    else pieces.push(...(value instanceof Message ? value.pieces : [String(value)]));
  };
  for (const [n, text] of fixed.entries()) {
    for (const token of text.split(/([{}])/)) {
      if (token === "}")
        pieces.push({ key: open?.replace(/^--/, "") ?? "", dashes: open?.startsWith("--") ? "--" : "" });
      if (token === "{" || token === "}") open = token === "{" ? "" : undefined;
      else add(token);
    }
    if (n < values.length) add(values[n]);
  }
  return new Message(pieces);
}

/** A flag with a value that may cure a fault, as "--step 1h". The page of bob live makes a button of it. */
export function offer(key: string, value: string | number, between = " "): Message {
  return new Message([{ key, dashes: "--", offered: String(value) }, between + value]);
}

export function offersIn(wording: Wording): [key: string, value: string][] {
  const pieces = typeof wording === "string" ? [] : wording.pieces;
  return pieces.flatMap((piece) => (typeof piece !== "string" && piece.offered ? [[piece.key, piece.offered]] : []));
}

export function keysIn(wording: Wording): string[] {
  return typeof wording === "string"
    ? []
    : wording.pieces.flatMap((piece) => (typeof piece === "string" ? [] : piece.key));
}

export function spell(wording: Wording, scope?: Scope): string {
  if (typeof wording === "string") return wording;
  return wording.pieces
    .map((piece) => (typeof piece === "string" ? piece : piece.dashes + (scope?.(piece.key) ?? piece.key)))
    .join("");
}
