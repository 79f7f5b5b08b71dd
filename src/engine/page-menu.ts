// An engine's variables as the page offers them: by topic, and under short names.

import { type Description, type FieldCatalog, shownField } from "../base/fields.js";
import type { Scene } from "./page.js";

export interface MenuPlan {
  readonly catalog: FieldCatalog;
  /** The variables' names, with blanks between them, in the order of the menu. */
  readonly topics: Readonly<Record<string, string>>;
  /** By description, where that is too long for a menu. */
  readonly labels: Readonly<Record<string, string>>;
}

/** A variable that the plan lacks is the user's, and comes last. */
export function menuOf(
  { catalog, topics, labels }: MenuPlan,
  stated: Readonly<Record<string, Description>>,
  leftOut: readonly string[],
): Pick<Scene, "variables" | "menu"> {
  const variables = Object.entries(stated).map(([name, about]) => {
    const { description, units, factor, isSigned, isNeverNegative, palette } = shownField(catalog, name, about);
    const label = Object.hasOwn(labels, description) ? labels[description] : description;
    return { name, label, description, units, factor, isSigned, isNeverNegative, palette };
  });
  const offered = Object.keys(stated).filter((name) => !leftOut.includes(name));
  const planned = Object.entries(topics).map(([title, names]) => ({
    title,
    names: names.split(" ").filter((name) => offered.includes(name)),
  }));
  const others = offered.filter((name) => !planned.some(({ names }) => names.includes(name)));
  const menu = [...planned, { title: "Tracers and others", names: others }].filter(({ names }) => names.length > 0);
  return { variables, menu };
}
