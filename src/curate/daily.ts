/** A task belongs in the day's note. Which file that is follows from the daily notes that the vault already has. */

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseBlocks } from "../document/markdown.ts";
import { lineFinder } from "../document/ranges.ts";
import type { Note } from "../graph/notes.ts";
import { baseName, folderOf, inFolder, stemOf } from "../graph/paths.ts";
import { wordsBeside } from "../language/date-context.ts";
import { dateFromPath } from "../language/path-dates.ts";
import type { Collection } from "../store/collections.ts";
import { isDatedFolder, MEETINGS, NO_DESTINATION } from "./folders.ts";

const DAY_IN_NAME = /(?<!\d)((?:19|20)\d\d)([-_./]?)(0[1-9]|1[0-2])\2([0-2]\d|3[01])(?!\d)/g;
const DAILY_FOLDER = /^[\d\W_]*(?:daily|dailies|days|journals?|diary)(?:[ _-]notes)?$/i;
/** `2024-03-15-log.md` is a daily note only where that is a habit; once or twice it is a meeting. */
const LEAST_HABIT = 5;
/** Minutes are a week or more apart, and daily notes mostly less than this. */
const LONGEST_USUAL_GAP_MS = 4 * 86_400_000;

/** The text as list items, when every line of it is a task; else null. Only a bullet or a checkbox is added. */
export function asTasks(text: string): string | null {
  const lines = text
    .trimEnd()
    .split("\n")
    .filter((line) => line.trim() !== "")
    .map((line) => {
      if (/^(?:\[ \]|TODO:?) /.test(line)) return `- ${line}`;
      return /^(?:to-?do:|todo |task:|remind me to )/i.test(line) ? `- [ ] ${line}` : line;
    });
  const list = lines.join("\n");
  const lineAt = lineFinder(list);
  const tasks = new Set(parseBlocks(list).flatMap(({ task, start }) => (task ? lineAt(start) - 1 : [])));
  return tasks.has(0) && lines.every((line, at) => tasks.has(at) || /^\s/.test(line)) ? `${list}\n` : null;
}

/** A path with Moment's `YYYY`, `MM` and `DD` in braces for its date, also in its folders. */
function patternOf(path: string): string | null {
  const found = [...path.matchAll(DAY_IN_NAME)].at(-1);
  if (!found || !/\.md$/i.test(path)) return null;
  const { 0: written, 1: year, 2: separator, 3: month, index } = found;
  const rest = path.slice(index + written.length);
  if (rest.includes("/")) return null;
  const before = path
    .slice(0, index)
    .replace(new RegExp(`(?<!\\d)${year}(?!\\d)`, "g"), "{YYYY}")
    .replace(new RegExp(`(?<=\\{YYYY\\}[-_/])${month}(?=/)`, "g"), "{MM}");
  return before + ["{YYYY}", "{MM}", "{DD}"].join(separator) + rest;
}

/** What Obsidian's daily notes are set to, where the format has only numbers. */
function obsidianPattern({ root }: Collection): string | null {
  try {
    const { folder = "", format } = JSON.parse(readFileSync(join(root!, ".obsidian/daily-notes.json"), "utf8"));
    const name: string = format || "YYYY-MM-DD";
    if (!/^(?:YYYY|MM(?!M)|DD(?!D)|[-_./ ])+$/.test(name) || !name.includes("DD")) return null;
    return inFolder(folder.replace(/^\/|\/$/g, ""), `${name.replace(/YYYY|MM|DD/g, "{$&}")}.md`);
  } catch {
    return null;
  }
}

/** Whether notes that are named by one pattern are somebody's days. Minutes, posts and invoices are named so too. */
function areDailyNotes(series: Note[], { name, root }: Collection): boolean {
  const { path } = series[0]!;
  const folders = [name, baseName(root!), ...folderOf(path).split("/")];
  const isBare = !/\p{L}/u.test(stemOf(baseName(path)));
  const isHabit = series.length >= LEAST_HABIT;
  if (MEETINGS.test(`${folders.join("/")}/${path}`)) return false;
  if (folders.some((folder) => DAILY_FOLDER.test(folder))) return isBare || isHabit;
  if (2 * series.filter(({ title }) => MEETINGS.test(title)).length >= series.length) return false;
  if (!isHabit) return isBare && !path.includes("/") && series.every(({ title }) => wordsBeside(title) === "");
  const days = series.map((note) => Date.parse(dateFromPath(note.path) ?? "")).sort((a, b) => a - b);
  return 2 * days.slice(1).filter((day, at) => day - days[at]! <= LONGEST_USUAL_GAP_MS).length >= days.length;
}

/** `day` is YYYY-MM-DD. The note need not exist yet. Null when it would stand among dated notes of another kind. */
export function dailyNote(
  writable: Collection[],
  notes: Note[],
  day: string,
): Pick<Note, "collection" | "path"> | null {
  const [YYYY, MM, DD] = day.split("-");
  const at = (collection: string, pattern: string): Pick<Note, "collection" | "path"> => ({
    collection,
    path: pattern.replace(/\{(YYYY|MM|DD)\}/g, (_, part: "YYYY" | "MM" | "DD") => ({ YYYY, MM, DD })[part]!),
  });
  for (const collection of writable) {
    const pattern = obsidianPattern(collection);
    if (pattern) return at(collection.name, pattern);
  }
  const dated = notes.flatMap((note) => {
    const pattern = NO_DESTINATION.test(folderOf(note.path)) ? null : patternOf(note.path);
    return pattern ? { ...note, pattern } : [];
  });
  const [usual] = [...Map.groupBy(dated, ({ collection, pattern }) => `${collection}/${pattern}`).values()]
    .filter((series) => areDailyNotes(series, writable.find(({ name }) => name === series[0]!.collection)!))
    .sort((a, b) => b.length - a.length);
  if (usual) return at(usual[0]!.collection, usual[0]!.pattern);
  const { name, root } = writable[0]!;
  const used = notes.find(({ path }) => DAILY_FOLDER.test(folderOf(path)));
  const folder = used
    ? folderOf(used.path)
    : (["Daily", "daily", "journals"].find((each) => existsSync(join(root!, each))) ?? "");
  const isAmongOthers =
    MEETINGS.test(`${name}/${baseName(root!)}`) || isDatedFolder({ collection: name, folder }, notes);
  if (folder === "" && isAmongOthers) return null;
  return at(used?.collection ?? name, inFolder(folder, "{YYYY}-{MM}-{DD}.md"));
}
