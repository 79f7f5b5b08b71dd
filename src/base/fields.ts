// What a field says of itself. Pictures, reports, comparisons and the page work from this, and never from its name.

/** What a file holds of it. */
export interface Description {
  readonly units: string;
  readonly description: string;
  readonly standardName?: string;
}

export function cf(units: string, description: string, standardName: string): Description {
  return { units, description, standardName };
}

export interface FieldInfo extends Description {
  /** The units in which it is shown, and how many of them make one of the files'. A typed value under `siBelow` is SI. */
  readonly reader?: { readonly units: string; readonly factor: number; readonly siBelow?: number };
  /** The other component of its vector. */
  readonly partner?: string;
  /** Its sign is its meaning, even where it has only one. */
  readonly isSigned?: boolean;
  readonly isNeverNegative?: boolean;
  readonly palette?: "water";
  /** It grows exponentially with height, so a deep section shades it by ratios. */
  readonly isLogInHeight?: boolean;
  /** What other models and papers call it, with blanks between the words. */
  readonly aliases?: string;
  /** It follows from other fields, and references made by older releases lack it. */
  readonly mayBeAbsent?: boolean;
  /** Advice for a user whose files lack it. */
  readonly howToRecord?: string;
}

/** By name. An entry leaves out the units or the description where they depend on the equations. */
export type FieldCatalog = Readonly<Record<string, Partial<FieldInfo>>>;

/** In a reader's units, which are `factor` times the file's values. */
export type ShownField = FieldInfo & { readonly factor: number };

/** An entry is found by name or by standard name. One with other units than the file states is of another field. */
export function shownField(catalog: FieldCatalog, name: string, stated: Partial<Description>): ShownField {
  const { units = "", standardName } = stated;
  const namesakes = Object.values(catalog).filter((entry) => standardName && entry.standardName === standardName);
  const entry = [catalog[name], ...namesakes].find((each) => each && (!units || (each.units ?? units) === units));
  const reader = units ? entry?.reader : undefined;
  const description = stated.description ?? entry?.description ?? name.replaceAll("_", " ");
  return { ...entry, description, reader, units: reader?.units ?? units, factor: reader?.factor ?? 1 };
}

/** A spread or an amplitude has no sign and no direction, whatever its field has. */
export const MAGNITUDE = { isSigned: false, isNeverNegative: true, partner: undefined, isLogInHeight: false };

/** For variables that are made from the fields, and named after them. */
export function derivedFields(catalog: FieldCatalog, suffix: string, change?: Partial<FieldInfo>): FieldCatalog {
  return Object.fromEntries(Object.entries(catalog).map(([name, entry]) => [name + suffix, { ...entry, ...change }]));
}
