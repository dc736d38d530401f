/** Tasks: checkboxes and the keywords of Logseq and Org, with the dates of Obsidian's plugins, Logseq and Org. */
import type { Block, TaskStatus } from "./blocks.ts";

export const KEYWORDS: ReadonlyMap<string, TaskStatus> = new Map([
  ..."TODO DOING NOW LATER NEXT WAIT WAITING STARTED IN-PROGRESS".split(" ").map((word) => [word, "open"] as const),
  ["DONE", "done"],
  ["CANCELED", "cancelled"],
  ["CANCELLED", "cancelled"],
]);

const MARKER = /(?:\[([ xX/!?>-])\]|([A-Z-]{3,11}):?)[ \t\u00a0]+(?=\S)/y;
/** The lines under a task that say more about it. */
const DETAILS = /(?:[ \t]*\n[ \t>]*(?:(?:DEADLINE|SCHEDULED|CLOSED):|[\w-]+:: ).*)*/y;
const DAY = "(\\d{4}-\\d\\d-\\d\\d)";

function datePattern(emoji: string, field: string, planning: string, ...more: string[]): RegExp {
  const forms = [
    `(?:${emoji})\\uFE0F? *(?:\\[\\[)?${DAY}(?:\\]\\])?`,
    `[[(](?:${field})::? *(?:\\[\\[)?${DAY}(?:\\]\\])?[^\\])\\n]{0,20}[\\])]`,
    `\\b(?:${field})::? *(?:\\[\\[)?${DAY}(?:\\]\\])?`,
    `\\b${planning}: *[<[]${DAY}[^>\\]\\n]{0,40}[>\\]]`,
  ];
  return new RegExp([...forms, ...more].join("|"), "u");
}

const KANBAN = `@(?:\\{|\\[\\[)${DAY}(?:\\}|\\]\\])(?: *@@\\{[^{}]{1,10}\\})?`;
const REMINDER = [`\\(@(?:\\[\\[)?${DAY}[^()\\n]{0,12}\\)`, `⏰\\uFE0F? *${DAY}(?: \\d\\d:\\d\\d)?`];
const DUE = datePattern("📅|📆|🗓", "due|deadline", "DEADLINE", KANBAN);
const REMINDED = new RegExp(REMINDER.join("|"), "u");
const SCHEDULED = datePattern("⏳|⌛", "scheduled", "SCHEDULED");
const COMPLETED = datePattern("✅", "completion|completed", "CLOSED");
const OTHER_DATES = new RegExp(`(?:🛫|➕|❌)\\uFE0F? *${DAY}`, "gu");
const NOT_ITS_WORDS = [DUE, REMINDED, SCHEDULED, COMPLETED, OTHER_DATES, /^\[#\w\] /, /\s\^[\w-]+\s*$/];

/** Makes a task of a block. `from` is where its words begin. */
export function setTask(block: Block, text: string, status: TaskStatus, from: number): void {
  const written = text.slice(from, block.textEnd);
  DETAILS.lastIndex = block.end;
  const details = written + (DETAILS.exec(text)?.[0] ?? "");
  const dayOf = (pattern: RegExp): string | null => pattern.exec(details)?.slice(1).find(Boolean) ?? null;
  const words = NOT_ITS_WORDS.reduce((rest, pattern) => rest.replace(pattern, " "), written);
  block.task = {
    text: (words.trim() || written.trim()).replace(/\s+/g, " "),
    status,
    due: dayOf(DUE) ?? dayOf(REMINDED),
    scheduled: dayOf(SCHEDULED),
    completed: dayOf(COMPLETED),
  };
}

/** Makes a task of an item that opens with a checkbox or, where `keywords` count, with one of them. */
export function readTask(item: Block, text: string, keywords: boolean): void {
  MARKER.lastIndex = item.textStart;
  const found = MARKER.exec(text);
  if (!found) return;
  const [marker, box, word] = found;
  const boxed = box && (/x/i.test(box) ? "done" : box === "-" ? "cancelled" : "open");
  const status = boxed || (keywords && word && item.marker === "-" && KEYWORDS.get(word));
  if (!status) return;
  const from = item.textStart + marker.length;
  if (box) item.textStart = from;
  setTask(item, text, status, from);
}
