/** One day of a chat, whichever app it is from: who said what, and when. */

import { parseBlocks } from "../../document/markdown.ts";
import { isTable } from "../../platform/json.ts";
import { cleanText } from "../decode.ts";
import type { Extracted } from "../extracted.ts";
import type { Item } from "../items.ts";
import { collapse, strike } from "../model/marks.ts";
import { Writer } from "../model/writer.ts";
import { unknownParts } from "../support/unknown-parts.ts";
import type { Limits } from "../unreadable.ts";

export type Turn = {
  time: string;
  /** A notice of the app has none. */
  speaker?: string;
  /** Follows the speaker in brackets, as in "forwarded from Ann". */
  remark?: string;
  text: string;
  /** The heading of the thread that it is in. */
  thread?: string;
};

export type ChatDay = {
  chat: string;
  date: string | null;
  turns: Turn[];
  private?: boolean;
  /** The kinds of parts that could not be read. */
  unknown?: string[];
  /** Where its date or its names are in doubt. As `Extracted.unread`. */
  doubt?: string;
};

export function dayItem(key: string, day: ChatDay, limits: Limits): Item {
  return { key: () => key, source: JSON.stringify(day), parse: () => writeDay(day, limits) };
}

/** Threads follow the rest of the day, each in one piece. */
export function writeDay(day: ChatDay, limits: Limits): Extracted | null {
  const writer = new Writer(limits);
  const turns = day.turns.filter(({ text }) => text.trim() !== "");
  const threads = Map.groupBy(turns, ({ thread }) => thread ?? "");
  for (const turn of threads.get("") ?? []) writeTurn(turn, writer);
  threads.delete("");
  for (const [name, own] of threads) {
    writer.heading(1, name);
    for (const turn of own) writeTurn(turn, writer);
  }
  const unread = [day.doubt, unknownParts(day.unknown ?? [])].filter(Boolean).join(", and ") || undefined;
  if (turns.length === 0 && !unread) return null;
  const from = [...new Set(turns.flatMap(({ speaker }) => (speaker ? collapse(speaker) : [])))];
  const fields = { chat: [day.chat.replace(/^#/, "")], ...(from.length > 0 && { from }) };
  const extracted = writer.finish({ title: day.chat, date: day.date, private: day.private, fields, unread });
  // A thread's heading may name the day on which it began.
  for (const block of extracted.blocks) if (block.kind === "heading") block.date = day.date;
  return extracted;
}

function writeTurn({ time, speaker: name = "", remark, text: written }: Turn, writer: Writer): void {
  const [speaker, words] = [collapse(name), cleanText(written).trim()];
  const label = [time && `[${time}]`, speaker && `${speaker}${remark ? ` (${collapse(remark)})` : ""}:`];
  const opensBlock = /^(?:```|> |[-*•] )/.test(words);
  const text = `${label.filter(Boolean).join(" ")}${opensBlock ? "\n" : " "}${words}`.trimStart();
  const blocks = parseBlocks(text, [], { isPlain: true });
  for (const block of blocks) block.speaker = speaker || undefined;
  writer.include({ text, blocks });
}

/** Slack and WhatsApp strike text with single tildes, and let a fence of code share its lines with other text. */
export function asMarkdown(text: string): string {
  return text
    .split(/```([\s\S]+?)```/)
    .map((part, at) => {
      if (at % 2 === 1) return part.includes("\n") ? fenced(part) : `\`${part}\``;
      return part.replace(/(?<![^\s(*_])~([^\s~](?:[^~\n]{0,500}[^\s~])?)~(?![^\s.,;:!?)*_])/g, (_, old) =>
        strike(old),
      );
    })
    .join("");
}

export function fenced(code: string): string {
  return `\n\`\`\`\n${code.replace(/^\n+/, "").trimEnd()}\n\`\`\`\n`;
}

export function link(words: string, address: string): string {
  return !address || !words || words === address ? address || words : `[${words}](${address})`;
}

/** What a message carries besides its text, as in `[File: plan.pdf]`. */
export function attached(kind: string, ...details: string[]): string {
  const known = details.filter(Boolean).join(", ");
  return known ? `[${kind}: ${known}]` : `[${kind}]`;
}

/** The objects of an export. Apps change them without notice, so no value is trusted to have its usual type. */
export type Table = Record<string, unknown>;

export function stringOf(value: unknown): string {
  return typeof value === "string" ? value : typeof value === "number" ? String(value) : "";
}

export function tableOf(value: unknown): Table {
  return isTable(value) ? value : {};
}

export function tablesOf(value: unknown): Table[] {
  return Array.isArray(value) ? value.filter(isTable) : [];
}
