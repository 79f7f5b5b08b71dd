import { table } from "../../base/format.js";
import { ENGINES } from "../../engines.js";

export function listCases(): void {
  const rows = ENGINES.flatMap(({ cases }) => Object.entries(cases)).map(
    ([name, { equations, defaults, description }]) => [name, equations, String(defaults.ndays), description],
  );
  console.log(table([["case", "equations", "days", ""], ...rows]));
}
