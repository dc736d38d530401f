/** A Telegram message as it is shown: its text, what it carries, and whom it answers or quotes. */

import { isTable } from "../../platform/json.ts";
import { strike } from "../model/marks.ts";
import { attached, fenced, link, stringOf, type Table, type Turn, tableOf, tablesOf } from "./day.ts";

/** The parts of a message that are more than a single value. Those not read below are buttons and reactions. */
const KNOWN_PART =
  /^(?:text|text_entities|poll|todo_list|(?:contact|location|invoice)_information|inline_bot_buttons|reactions)$/;
const ACTIONS = new Map(
  Object.entries({
    create_group: "created the group",
    create_channel: "created the channel",
    edit_group_title: "renamed the chat to",
    invite_members: "added",
    remove_members: "removed",
    join_group_by_link: "joined the group",
    join_group_by_request: "joined the group",
    pin_message: "pinned a message",
    phone_call: "called",
    topic_created: "began the topic",
    topic_edit: "changed the topic",
  }),
);

/** A reply names whom it answers and never quotes them, since that day may be forgotten or private. */
export function turnOf(message: Table, replied: Table | undefined, unknown: string[]): Turn {
  const time = /[T ](\d\d:\d\d)/.exec(stringOf(message.date))?.[1] ?? "";
  if (message.date !== undefined && !/^\d{4}-\d\d-\d\d/.test(stringOf(message.date))) unknown.push("date");
  if (message.type === "service") return { time, text: noticeOf(message) };
  if (message.type !== "message") unknown.push(`${stringOf(message.type)} message`.trim());
  for (const [name, value] of Object.entries(message))
    if (typeof value === "object" && value !== null && !KNOWN_PART.test(name)) unknown.push(name);
  const remark =
    "forwarded_from" in message
      ? `forwarded from ${personOf(message.forwarded_from)}`
      : replied && `reply to ${writerOf(replied)}`;
  const text = [textOf(message.text ?? message.text_entities), ...carriedBy(message)].filter(Boolean).join("\n");
  return { time, speaker: writerOf(message), remark, text };
}

function personOf(name: unknown): string {
  return stringOf(name) || "Deleted Account";
}

/** A channel's post may be signed by its author. */
function writerOf({ author, from, actor }: Table): string {
  return personOf(author ?? from ?? actor);
}

function textOf(text: unknown): string {
  if (Array.isArray(text)) return text.map(textOf).join("");
  if (!isTable(text)) return stringOf(text);
  const words = textOf(text.text);
  if (text.type === "text_link") return link(words, stringOf(text.href));
  if (text.type === "strikethrough") return strike(words);
  if (text.type === "code") return `\`${words}\``;
  if (text.type === "blockquote") return `\n${words.replace(/^/gm, "> ")}\n\n`;
  return text.type === "pre" ? fenced(words) : words;
}

function carriedBy(message: Table): string[] {
  const own = (...names: string[]): string[] => names.map((name) => stringOf(message[name]));
  const { poll, todo_list: list, contact_information: contact, invoice_information: invoice } = message;
  const { latitude, longitude } = tableOf(message.location_information);
  const parts: string[] = [];
  if (message.photo) parts.push(attached("Photo"));
  if (message.file || message.media_type) {
    const [path = "", name, kind] = own("file", "file_name", "media_type");
    // A file that was not exported has a sentence in brackets for its path.
    const file = kind ? "" : name || (path.startsWith("(") ? "" : path.replace(/.*\//, ""));
    const label = (kind || "file").replaceAll("_", " ").replace(/^./, (first) => first.toUpperCase());
    parts.push(attached(label, kind?.endsWith("_file") ? name! : file, ...own("sticker_emoji", "performer", "title")));
  }
  if (message.place_name || latitude !== undefined)
    parts.push(attached("Location", ...own("place_name", "address"), stringOf(latitude), stringOf(longitude)));
  if (message.game_title) parts.push(attached("Game", ...own("game_title", "game_description")));
  if (isTable(contact)) {
    const name = `${stringOf(contact.first_name)} ${stringOf(contact.last_name)}`.trim();
    parts.push(attached("Contact", name, stringOf(contact.phone_number)));
  }
  if (isTable(invoice)) parts.push(attached("Invoice", stringOf(invoice.title), stringOf(invoice.description)));
  if (isTable(poll)) {
    parts.push(attached("Poll", textOf(poll.question)));
    for (const { text, voters } of tablesOf(poll.answers))
      parts.push(`- ${textOf(text)} (${stringOf(voters) || 0} ${voters === 1 ? "vote" : "votes"})`);
  }
  // The export does not say which of them are done, so they are no tasks.
  if (isTable(list))
    parts.push(attached("List", textOf(list.title)), ...tablesOf(list.answers).map(({ text }) => `- ${textOf(text)}`));
  return parts;
}

/** Telegram has scores of actions, whose names are plain enough: `edit_group_photo`. */
function noticeOf(message: Table): string {
  const { actor, action, members, duration_seconds: seconds, discard_reason: reason } = message;
  const did = ACTIONS.get(stringOf(action)) ?? (action ? `(${stringOf(action).replaceAll("_", " ")})` : "");
  const title = stringOf(message.title ?? message.new_title);
  return [
    stringOf(actor),
    did,
    title && `"${title}"`,
    Array.isArray(members) ? `${title && "with "}${members.map(personOf).join(", ")}` : "",
    seconds ? `(${stringOf(seconds)} s)` : reason === "missed" ? "(missed)" : "",
    stringOf(message.information_text),
    ...tablesOf(message.items).map(({ text }) => `\n- ${textOf(text)}`),
    textOf(message.text),
  ]
    .filter(Boolean)
    .join(" ");
}
