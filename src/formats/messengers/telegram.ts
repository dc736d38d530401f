/** The `result.json` of Telegram Desktop, for one chat or a whole account: each day of each chat, and each contact. */

import { findDate } from "../../language/dates.ts";
import { isTable } from "../../platform/json.ts";
import type { ExtractOptions } from "../extracted.ts";
import type { Item } from "../items.ts";
import { contactItem } from "../organiser/contact.ts";
import { unknownParts, unreadItem } from "../support/unknown-parts.ts";
import type { Limits } from "../unreadable.ts";
import { type ChatDay, dayItem, stringOf, type Table, tableOf, tablesOf } from "./day.ts";
import { parseExport } from "./export-json.ts";
import { turnOf } from "./telegram-message.ts";

/** Besides chats and contacts, these are about the account, its devices and its pictures. */
const SECTION =
  /^(?:about|chats|left_chats|contacts|frequent_contacts|personal_information|profile_\w+|stories|(?:web_)?sessions|other_data)$/;
const UNNAMED: Record<string, string> = {
  saved_messages: "Saved Messages",
  replies: "Replies",
  verification_codes: "Verification Codes",
};
/** The account from which Telegram sends login codes. */
const SERVICE_ACCOUNT = "777000";

export async function split(bytes: Uint8Array, { limits }: ExtractOptions): Promise<Iterable<Item> | null> {
  const all = tableOf(await parseExport(bytes, "Telegram"));
  if (Array.isArray(all.messages)) return daysOf(all, limits);
  return [all.chats, all.left_chats, all.contacts, all.personal_information].some(isTable)
    ? account(all, limits)
    : null;
}

function* account(all: Table, limits: Limits): Generator<Item> {
  const listed = (section: unknown): Table[] => tablesOf(tableOf(section).list);
  for (const chat of [...listed(all.chats), ...listed(all.left_chats)]) yield* daysOf(chat, limits);
  for (const { first_name: first, last_name: last, phone_number: phone } of listed(all.contacts)) {
    const name = `${stringOf(first)} ${stringOf(last)}`.trim();
    const details = [{ name: "Phone", value: stringOf(phone).replace(/^00/, "+") }];
    yield contactItem(`telegram ${name} ${stringOf(phone)}`, { name, details }, limits);
  }
  const unread = unknownParts(Object.keys(all).filter((name) => !SECTION.test(name)));
  if (unread) yield unreadItem(unread);
}

/** A group with topics has a day for each of them. */
function* daysOf(chat: Table, limits: Limits): Generator<Item> {
  const [id, type] = [stringOf(chat.id), stringOf(chat.type)];
  const name = stringOf(chat.name) || (Object.hasOwn(UNNAMED, type) ? UNNAMED[type]! : "Deleted Account");
  const isPrivate = id === SERVICE_ACCOUNT || type === "verification_codes";
  const messages = tablesOf(chat.messages);
  const byId = new Map(messages.map((message) => [message.id, message]));
  const topics = new Map<unknown, Table>();
  const days = new Map<string, ChatDay & { unknown: string[] }>();
  let date: string | null = null;
  for (const message of messages) {
    const repliedId = message.reply_to_peer_id ? undefined : message.reply_to_message_id;
    const replied = repliedId === undefined ? undefined : byId.get(repliedId);
    // Every message of a topic is a reply: to the notice that began it, or to another of its messages.
    const topic = message.action === "topic_created" ? message : replied && topics.get(repliedId);
    if (topic) topics.set(message.id, topic);
    const written = stringOf(message.date).slice(0, 10);
    if (written !== date) date = findDate(written) ?? date;
    const key = `telegram ${type.replace(/^(?:public|private)_/, "")} ${id || name} ${stringOf(topic?.id)} ${date}`;
    const title = topic ? `${name} / ${stringOf(topic.title)}` : name;
    if (!days.has(key)) days.set(key, { chat: title, date, turns: [], unknown: [], private: isPrivate });
    const { turns, unknown } = days.get(key)!;
    turns.push(turnOf(message, replied === topic ? undefined : replied, unknown));
  }
  for (const [key, day] of days) yield dayItem(key, day, limits);
}
