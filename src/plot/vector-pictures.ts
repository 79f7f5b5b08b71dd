// The pictures of singular vectors. Each is dressed as a job's history of two records.

import type { DataVariable } from "../base/dataset.js";
import { badInput } from "../base/errors.js";
import { short } from "../base/format.js";
import { VECTOR_NAMES } from "../io/study-files.js";
import { KINDS, kind, type PictureKind } from "./pictures.js";
import { need, type PlotChoices, type Results } from "./results.js";
import { type Exhibit, sideBySide } from "./side-by-side.js";

function ofVector(variable: DataVariable, index: number): DataVariable {
  const { dimensions, shape } = variable;
  if (dimensions[0] !== VECTOR_NAMES.vector) return variable;
  return {
    ...variable,
    dimensions: dimensions.slice(1),
    shape: shape.slice(1),
    read: (...place) => variable.read(index, ...place),
  };
}

function exhibitsOf(results: Results, { members }: PlotChoices): Exhibit[] {
  const file = need(results, "history");
  const growths = [...(file.variables.get(VECTOR_NAMES.amplification)?.read() ?? [])];
  const lacking = members?.find((number) => number > growths.length);
  if (lacking) badInput(`--members: ${file.path} has no vector ${lacking}, only up to ${growths.length}.`);
  return (members ?? growths.map((_, index) => index + 1)).map((number) => {
    const variables = new Map([...file.variables].map(([name, variable]) => [name, ofVector(variable, number - 1)]));
    return {
      label: `vector ${number}, energy × ${short(growths[number - 1], 4)}`,
      results: { ...results, history: { ...file, variables } },
    };
  });
}

function ofVectors(drawnAs: PictureKind<Results>): PictureKind<Results> {
  return kind(
    (results, choices) => sideBySide(drawnAs, exhibitsOf(results, choices), choices, "Choose with --members."),
    [...drawnAs.takes.filter((key) => !["isFilm", "minus"].includes(key)), "members"],
  );
}

export const VECTOR_KINDS = { map: ofVectors(KINDS.map), section: ofVectors(KINDS.section) };
