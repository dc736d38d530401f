/** Finds a note's tasks: checkboxes, with the dates of Obsidian Tasks and Dataview, and Logseq's and Org's keywords. */

import { BULLET, indentOf, lastOfItem } from "../document/bullets.ts";
import type { Line } from "../document/lines.ts";
import type { Heading } from "../document/outline.ts";
import { type NoteLines, noteLines } from "./note-lines.ts";

export type TaskStatus = "open" | "done" | "cancelled";

export type WrittenTask = {
  /** Without its checkbox or keyword, and without its dates. */
  text: string;
  status: TaskStatus;
  /** From 1. */
  line: number;
  /** The headings above it, outermost first, joined by ` > `. */
  heading: string;
  /** YYYY-MM-DD, like the next two. */
  due: string | null;
  scheduled: string | null;
  completed: string | null;
};

type Keywords = Map<string, TaskStatus>;

const KEYWORDS: Keywords = new Map([
  ..."TODO DOING NOW LATER NEXT WAIT WAITING STARTED IN-PROGRESS".split(" ").map((word) => [word, "open"] as const),
  ["DONE", "done"],
  ["CANCELED", "cancelled"],
  ["CANCELLED", "cancelled"],
]);

const CHECKBOX = /^[ \t>]*(?:[-*+]|\d{1,9}[.)])[ \t]+\[([ xX/!?>-])\][ \t\u00a0]+(?=\S)/;
const KEYWORD = { markdown: /^[ \t]*[-*+][ \t]+(?:#{1,6} )?([A-Z-]+):?[ \t]+(?=\S)/, org: /^\*+ +(\S+) +(?=\S)/ };
const DAY = "(\\d{4}-\\d\\d-\\d\\d)";

function datePattern(emoji: string, field: string, planning: string): RegExp {
  const forms = [
    `(?:${emoji})\\uFE0F? *(?:\\[\\[)?${DAY}(?:\\]\\])?`,
    `[[(](?:${field}):: *(?:\\[\\[)?${DAY}(?:\\]\\])?[^\\])\\n]{0,20}[\\])]`,
    `\\b(?:${field})::? *(?:\\[\\[)?${DAY}(?:\\]\\])?`,
    `\\b${planning}: *[<[]${DAY}[^>\\]\\n]{0,40}[>\\]]`,
  ];
  return new RegExp(forms.join("|"), "u");
}

const DUE = datePattern("📅|📆|🗓", "due|deadline", "DEADLINE");
const SCHEDULED = datePattern("⏳|⌛", "scheduled", "SCHEDULED");
const COMPLETED = datePattern("✅", "completion|completed", "CLOSED");
const OTHER_DATES = new RegExp(`(?:🛫|➕|❌)\\uFE0F? *${DAY}`, "gu");
/** A line under a task that says more about it. */
const DETAIL = /^\s*(?:(?:DEADLINE|SCHEDULED|CLOSED):|[\w-]+:: )/;

/** `#+TODO: IDEA DRAFT | SENT` adds keywords. Without the bar the last one means done. */
function orgKeywords(lines: Line[]): Keywords {
  const keywords = new Map(KEYWORDS);
  for (const { text } of lines) {
    const words: string[] = /^#\+(?:seq_|typ_)?todo:(.*)/i.exec(text)?.[1]?.match(/\||(?<!\S)[^\s|(]+/g) ?? [];
    const firstDone = words.indexOf("|") < 0 ? words.length - 1 : words.indexOf("|");
    for (const [at, word] of words.entries()) {
      if (word !== "|" && keywords.get(word) !== "cancelled") keywords.set(word, at < firstDone ? "open" : "done");
    }
  }
  return keywords;
}

/** The lines that are no part of the note's own text: Logseq's templates, and code that is only indented. */
function skippedLines({ syntax, lines }: NoteLines): Set<number> {
  const skipped = new Set<number>();
  if (syntax === "org") return skipped;
  let [isInList, isInCode, item] = [false, false, -1];
  for (const [at, { text }] of lines.entries()) {
    if (text.trim() === "") continue;
    const startsCode: boolean = !isInList && text.startsWith("    ") && lines[at - 1]?.text.trim() === "";
    isInCode = indentOf(text) >= 4 && (isInCode || startsCode);
    if (isInCode) skipped.add(at);
    else isInList = BULLET.test(text) || (isInList && indentOf(text) > 0);
    if (BULLET.test(text)) item = at;
    if (!isInList || skipped.has(at) || !/^(?:\s+|\s*- )template:: /.test(text)) continue;
    for (let each = lastOfItem(lines, item); each >= item; each--) skipped.add(each);
  }
  return skipped;
}

function markerOf(line: string, syntax: NoteLines["syntax"], keywords: Keywords): [TaskStatus, number] | null {
  const box = CHECKBOX.exec(line);
  if (box) {
    // Org writes `[-]` for an item that is partly done.
    const isCancelled = box[1] === "-" && syntax === "markdown";
    return [/x/i.test(box[1]!) ? "done" : isCancelled ? "cancelled" : "open", box[0].length];
  }
  const word = KEYWORD[syntax].exec(line);
  const status = word && keywords.get(word[1]!);
  return status ? [status, word[0].length] : null;
}

export function findTasks(path: string, text: string): WrittenTask[] {
  const note = noteLines(path, text);
  if (!note) return [];
  const { syntax, lines, headings } = note;
  const keywords = syntax === "org" ? orgKeywords(lines) : KEYWORDS;
  const skipped = skippedLines(note);
  const above: Heading[] = [];
  const tasks: WrittenTask[] = [];
  let nextHeading = 0;
  for (const [at, line] of lines.entries()) {
    const heading = headings[nextHeading]?.start === line.start ? headings[nextHeading++] : undefined;
    while (heading && (above.at(-1)?.depth ?? 0) >= heading.depth) above.pop();
    const marker = skipped.has(at) ? null : markerOf(line.text, syntax, keywords);
    if (marker) {
      const written = line.text.slice(marker[1]);
      let details = written;
      for (let next = at + 1; DETAIL.test(lines[next]?.text ?? ""); next++) details += `\n${lines[next]!.text}`;
      const [due, scheduled, completed] = [DUE, SCHEDULED, COMPLETED].map(
        (pattern) => pattern.exec(details)?.slice(1).find(Boolean) ?? null,
      );
      const words = [DUE, SCHEDULED, COMPLETED, OTHER_DATES, /^\[#\w\] /, /\s\^[\w-]+\s*$/]
        .reduce((rest, pattern) => rest.replace(pattern, " "), written)
        .replace(/\s+/g, " ");
      tasks.push({
        text: words.trim() || written.trim(),
        status: marker[0],
        line: at + 1,
        heading: above.map((each) => each.text).join(" > "),
        due: due ?? null,
        scheduled: scheduled ?? null,
        completed: completed ?? null,
      });
    }
    if (heading) above.push(heading);
  }
  return tasks;
}
