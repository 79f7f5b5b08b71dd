// bob settings, and the tables of docs/settings.md.

import { sum } from "../../base/arrays.js";
import { badInput, suggest } from "../../base/errors.js";
import { table } from "../../base/format.js";
import { ALL_KEYS } from "../../config/all-keys.js";
import { type Passage, readManual } from "./manual.js";

/** A setting belongs to the first topic that fits its key. */
const TOPICS: readonly (readonly [string, RegExp])[] = [
  ["The job and its files", /^(ndays|every|precision|title|label|name|out|ranks|format|output|mean)\b/],
  ["The start", /^(icn|ini|ini_day|from|balance|response|module|case|noise|mode|data|parameters)\b/],
  ["The planet and its mountains", /^(planet|orography)\b/],
  ["Tracers and particles", /^(tracers|particles)\b/],
  ["Dry forcings", /^forcing\.(held_suarez|polvani_kushner|drag|sponge|relaxation|heating|random)\b/],
  ["The slab ocean, land and ice", /^forcing\.(slab|q_flux|sst|land|snow|sea_ice)\b/],
  ["The ocean", /^(domain|ocean|linear)\b/],
  ["The ocean's forcings", /^forcing\.(wind|bottom_drag|restoring|heat_flux|wall_temperature|freshwater|strain)\b/],
  ["Radiation and moist physics", /^forcing\b/],
  ["A single column", /^column\b/],
  ["Schedules", /^schedule\b/],
  ["Coupling", /^(sea|coupling)\b/],
  ["Equations, grid and step", /^/],
];

type SettingRow = [key: string, fallback: string, meaning: string];

interface ListedSetting {
  readonly key: string;
  readonly topic: string;
  readonly row: SettingRow;
  /** The words by which it is found, from the best place for a match to the worst. */
  readonly places: readonly (readonly string[])[];
}

/** What a word counts in each of those places: the key, its other names, its meaning, its topic. */
const WORTH = [8, 4, 2, 1];
/** Of the manual's settings and of its sections. */
const MOST_FROM_MANUAL = 6;
const HEAD: SettingRow = ["setting", "default", ""];

/** So that "nudging" finds "nudges". */
function stemsOf(text: string): string[] {
  const words =
    text
      .normalize("NFKC")
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu) ?? [];
  return words.map((word) => word.replace(/(?<=...)(ing|ed|es|e|(?<!s)s)$/, ""));
}

/** A longer stem may also be the start of a word. */
function hasStem(stems: readonly string[], wanted: string): boolean {
  return stems.some((stem) => (wanted.length > 3 ? stem.startsWith(wanted) : stem === wanted));
}

function listedSettings(): ListedSetting[] {
  return [...ALL_KEYS.keys]
    .filter(([key, { kind, part }]) => (part || kind !== "section") && !ALL_KEYS.isUnlisted(key))
    .map(([key, { fallback, description, choices, aliases, part }]) => {
      const meaning = choices && key !== "icn" ? `${description} (${choices.join(", ")})` : description;
      const topic = TOPICS.find(([, keys]) => keys.test(key))?.[0] ?? "";
      // What switches and defaults say is alike for many, and tells nothing of the subject.
      const subject = key.endsWith(".enabled") ? "" : meaning.replace(/(by default|without it)[^.;(]*/g, "");
      const otherNames = [aliases, ALL_KEYS.find(key.replace(/\.\w+$/, ""))?.aliases].join(" ");
      return {
        key,
        topic,
        row: [part ? `${key}.KEY` : key, String(fallback ?? ""), meaning],
        places: [key, otherNames, subject, topic].map(stemsOf),
      };
    });
}

export function settingsByTopic(): { topic: string; rows: SettingRow[] }[] {
  const [settings, topics] = [listedSettings(), TOPICS.map(([topic]) => topic)];
  return [...topics.slice(-1), ...topics.slice(0, -1)].map((topic) => ({
    topic,
    rows: settings.filter((each) => each.topic === topic).map(({ row }) => row),
  }));
}

/** Those that score, from the best down. Equal ones keep their order. */
function bestFirst<Item>(items: readonly Item[], scoreOf: (item: Item) => number): Item[] {
  const scored = items.map((item) => ({ item, score: scoreOf(item) })).filter(({ score }) => score > 0);
  return scored.sort((a, b) => b.score - a.score).map(({ item }) => item);
}

/** With all the words, in so many of the places. Of equal ones, a key that has little else comes first. */
function scoreOf({ places }: ListedSetting, wanted: readonly string[], count: number): number {
  const scores = wanted.map((stem) => WORTH[places.slice(0, count).findIndex((stems) => hasStem(stems, stem))] ?? 0);
  const share = wanted.filter((stem) => places[0].includes(stem)).length / places[0].length;
  return scores.includes(0) ? 0 : sum(scores) + share;
}

function search(words: readonly string[]): string[] {
  const [settings, wanted] = [listedSettings(), stemsOf(words.join(" "))];
  const isWithin = ({ key }: ListedSetting, name: string): boolean =>
    new RegExp(`^${key.replace("NAME", "[^.]+")}$`).test(name) || key.startsWith(`${name}.`);
  // A topic counts if it has all the words, and no setting goes by them.
  const isName = settings.some((each) => scoreOf(each, wanted, 2) > 0);
  const placesOf = ({ places }: ListedSetting): number =>
    !isName && wanted.every((stem) => hasStem(places[3], stem)) ? 4 : 3;
  const direct = bestFirst(
    settings,
    (each) => (words.every((word) => isWithin(each, word)) ? 100 : 0) + scoreOf(each, wanted, placesOf(each)),
  );
  const passages = readManual().filter(({ text }) => {
    const stems = stemsOf(text);
    return wanted.length > 0 && wanted.every((stem) => hasStem(stems, stem));
  });
  const mentions = (each: ListedSetting): number =>
    sum(
      passages.map(
        ({ keys }) =>
          sum(keys.map((key) => (key === each.key ? 2 : Number(isWithin(each, key)) / 4))) / (keys.length || 1),
      ),
    );
  const found = direct.length > 0 ? direct : bestFirst(settings, mentions).slice(0, MOST_FROM_MANUAL);
  const sectionOf = ({ page, heading }: Passage): string => `  ${page}: ${heading}`;
  const sections = bestFirst([...new Set(passages.map(sectionOf))], (section) =>
    sum(passages.filter((each) => sectionOf(each) === section).map(({ text }) => (text.startsWith("#") ? 5 : 1))),
  );
  return [
    ...(found.length > 0 ? [table([HEAD, ...found.map(({ row }) => row)])] : []),
    ...(sections.length > 0 ? [["In the manual:", ...sections.slice(0, MOST_FROM_MANUAL)].join("\n")] : []),
  ];
}

export function listSettings(words: readonly string[]): void {
  const parts =
    words.length > 0
      ? search(words)
      : settingsByTopic().map(({ topic, rows }) => `${topic}\n${table([HEAD, ...rows])}`);
  if (parts.length === 0) {
    const known = [...new Set(listedSettings().flatMap(({ key }) => key.split(".")))];
    badInput(`no setting matches "${words.join(" ")}". ${suggest(words.join(" "), known)}`);
  }
  console.log(parts.join("\n\n"));
}
