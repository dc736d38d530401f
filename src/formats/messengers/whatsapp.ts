/** The text that WhatsApp exports, day by day. */

import { isUtf8 } from "node:buffer";
import { decodeText } from "../decode.ts";
import type { ExtractOptions } from "../extracted.ts";
import type { Item } from "../items.ts";
import { asMarkdown, type ChatDay, dayItem, type Turn, writeDay } from "./day.ts";
import { calendarOf, timeOf } from "./whatsapp-dates.ts";
import { type Opening, openingOf, withoutDirectionMarks } from "./whatsapp-lines.ts";

/** The messages that follow each other under one date. `start` counts the bytes of the text in UTF-8. */
type Run = { date: string; start: number; messages: Opening[] };

export async function split(bytes: Uint8Array, { location, charset, limits }: ExtractOptions): Promise<Item[] | null> {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const isOwn = isUtf8(bytes) && !buffer.includes(0);
  const runs = runsOf(isOwn ? buffer.toString() : await decodeText(bytes, charset));
  const first = runs[0]?.messages[0];
  if (!first) return null;
  const calendar = calendarOf(
    runs.map(({ date }) => date),
    first.clock,
  );
  // An iPhone gives its notices the chat's name for a speaker, and opens the file with one.
  const own = isNotice(first, first.speaker) ? first.speaker : undefined;
  const name = nameIn(location) ?? (own && `WhatsApp: ${own}`);
  return runs.map(({ date: written, start, messages }, at): Item => {
    const spoken = messages.filter((message) => message.speaker && !isNotice(message, own));
    const { clock, speaker, text } = spoken[0] ?? messages[0]!;
    // The file has no ids, and its name changes with the contact's.
    const key = `whatsapp ${written} ${clock.hour}:${clock.minute} ${speaker} ${text}`;
    const date = calendar.dayOf(written);
    const day = (): ChatDay => ({
      chat: name ?? `WhatsApp: ${[...new Set(spoken.map(({ speaker }) => speaker))].sort().slice(0, 4).join(", ")}`,
      date,
      turns: messages.map((message) => turnOf(message, own)),
      doubt: date ? (at === 0 ? calendar.doubt : undefined) : `has a day that does not exist (${written})`,
    });
    // A later message may settle the order otherwise, and the same bytes must then be parsed again.
    if (!isOwn || calendar.doubt) return dayItem(key, day(), limits);
    const source = buffer.subarray(start, runs[at + 1]?.start);
    return { key: () => key, source, start, parse: () => writeDay(day(), limits) };
  });
}

function runsOf(text: string): Run[] {
  const runs: Run[] = [];
  let [start, layout] = [0, ""];
  for (const [whole, line] of text.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    const opening = openingOf(line!);
    layout ||= opening?.layout ?? "";
    const last = runs.at(-1);
    if (opening && (opening.layout === layout || !opening.isCopied)) {
      if (last?.date === opening.date) last.messages.push(opening);
      else runs.push({ date: opening.date, start, messages: [opening] });
    } else if (last) last.messages.at(-1)!.text += `\n${withoutDirectionMarks(line!)}`;
    else if (line!.trim()) return [];
    start += Buffer.byteLength(whole);
  }
  for (const { messages } of runs) for (const message of messages) message.text = message.text.trimEnd();
  return runs;
}

function isNotice({ speaker, isAppText, isAttachment }: Opening, chat: string | undefined): boolean {
  return isAppText && !isAttachment && speaker === chat;
}

/** Android names the file after the chat, and an iPhone the folder around its `_chat.txt`. */
function nameIn(location = ""): string | undefined {
  const [folder = "", file = ""] = location.split("/").slice(-2);
  const name = withoutDirectionMarks(/^_chat\b/.test(file) ? folder : file.replace(/\.\w+$/, ""));
  return /WhatsApp/.test(name) && name !== "WhatsApp" ? name : undefined;
}

function turnOf(message: Opening, chat: string | undefined): Turn {
  const speaker = isNotice(message, chat) ? undefined : message.speaker;
  return { time: timeOf(message.clock), speaker, text: asMarkdown(message.text) };
}
