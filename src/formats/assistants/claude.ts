/** One conversation of Claude's export. */

import { extensionOf } from "../formats.ts";
import { type Conversation, Omissions, type Turn, USER } from "./conversation.ts";
import { Drafts } from "./drafts.ts";
import { listAt, momentAt, pathTo, textAt, valueAt } from "./values.ts";

const NOT_SHOWN = /^(?:(?:redacted_)?thinking|tool_result|token_budget|image|flag)$/;
/** The text that an export gives in place of a tool's call. */
const PLACEHOLDER = /```\s*This block is not supported on your current device yet\.\s*```/g;
/** Before artifacts were a tool, they and the thinking about them stood in the reply. */
const OLD_THINKING = /<antThinking>[\s\S]*?(?:<\/antThinking>|$)/g;
const OLD_ARTIFACT = /<antArtifact\b([^<>]*)>([\s\S]*?)(?:<\/antArtifact>|$)/;

type Reading = { turns: Turn[]; drafts: Drafts; omitted: Omissions; by: Omit<Turn, "text"> };

export function parseClaude(conversation: unknown): Conversation {
  const [turns, omitted]: [Turn[], Omissions] = [[], new Omissions()];
  const drafts = new Drafts(turns, omitted);
  for (const message of shownMessages(conversation)) {
    const speaker = textAt(message, "sender") === "human" ? USER : "Claude";
    readMessage(message, { turns, drafts, omitted, by: { speaker, moment: momentAt(message, "created_at") } });
  }
  return { title: textAt(conversation, "name"), started: momentAt(conversation, "created_at"), turns, omitted };
}

/** An export has every edit and retry. What is shown is the way to the current message, or else to the newest. */
function shownMessages(conversation: unknown): unknown[] {
  const messages = listAt(conversation, "chat_messages");
  const byId = new Map(messages.map((message) => [textAt(message, "uuid"), message]));
  byId.delete("");
  const before = new Map(messages.map((message, at) => [message, messages[at - 1]]));
  const parentOf = (message: unknown): unknown => {
    const id = textAt(message, "parent_message_uuid");
    // First messages name a root that is all zeros. Any other gap in the chain is bridged, or all before it would be lost.
    return byId.get(id) ?? (id.startsWith("00000000-") ? undefined : before.get(message));
  };
  if (!messages.some((message) => byId.has(textAt(message, "parent_message_uuid")))) return messages;
  const parents = new Set(messages.map(parentOf));
  const timeOf = (message: unknown): number => momentAt(message, "created_at") ?? 0;
  const leaves = messages.filter((message) => !parents.has(message)).sort((a, b) => timeOf(a) - timeOf(b));
  return pathTo(
    byId.get(textAt(conversation, "current_leaf_message_uuid")) ?? leaves.at(-1) ?? messages.at(-1),
    parentOf,
  );
}

function readMessage(message: unknown, reading: Reading): void {
  const { turns, omitted, by } = reading;
  const parts = listAt(message, "content");
  for (const part of parts) {
    const type = textAt(part, "type");
    if (type === "text" || type === "voice_note") readText(textAt(part, "text"), reading);
    else if (type === "tool_use") readCall(textAt(part, "name"), valueAt(part, "input"), reading);
    else if (!NOT_SHOWN.test(type)) omitted.unknown("part", type);
  }
  // `text` repeats the parts, thinking included, so it counts only where they have no words.
  if (!parts.some((part) => textAt(part, "text") || textAt(part, "thinking")))
    readText(textAt(message, "text"), reading);
  const attached = [...listAt(message, "attachments"), ...listAt(message, "files")];
  for (const [name, [file]] of Map.groupBy(attached, (each) => textAt(each, "file_name") || each)) {
    turns.push({ ...by, text: `Attachment: ${textAt(name)}\n${textAt(file, "extracted_content")}` });
  }
}

function readText(written: string, reading: Reading): void {
  const { turns, by } = reading;
  const pieces =
    by.speaker === USER ? [written] : written.replace(PLACEHOLDER, "").replace(OLD_THINKING, "").split(OLD_ARTIFACT);
  for (let at = 0; at < pieces.length; at += 3) {
    const [text = "", attributes, content] = pieces.slice(at, at + 3);
    turns.push({ ...by, text });
    if (attributes === undefined) continue;
    const named = Object.fromEntries(Array.from(attributes.matchAll(/\b(\w+)="([^"]*)"/g), ([, ...pair]) => pair));
    readCall("artifacts", { ...named, id: named.identifier, content }, reading);
  }
}

/** Only calls that write something for the user to read are kept. */
function readCall(tool: string, input: unknown, { turns, drafts, omitted, by }: Reading): void {
  const path = textAt(input, "path");
  const id = path || textAt(input, "id") || `#${turns.length}`;
  const [before, after] = [textAt(input, "old_str"), textAt(input, "new_str")];
  const content = textAt(input, "file_text") || textAt(input, "content");
  if (before) {
    const replace = (text: string): string | undefined =>
      text.includes(before) ? text.replace(before, () => after) : undefined;
    drafts.edit(id, replace, after, by);
  } else if (content && path) {
    const language = /^(?:md|markdown|txt|)$/.test(extensionOf(path)) ? undefined : extensionOf(path);
    drafts.write(id, { name: path.slice(path.lastIndexOf("/") + 1), language, content }, by);
  } else if (content) {
    const [type, earlier] = [textAt(input, "type"), drafts.get(id)];
    const own = /^text\/(?:markdown|plain)$/.test(type)
      ? undefined
      : textAt(input, "language") || type.split(/[/.+]/).at(-1);
    drafts.write(
      id,
      { name: textAt(input, "title") || (earlier?.name ?? ""), language: type ? own : earlier?.language, content },
      by,
    );
  } else if (tool === "artifacts") omitted.unknown("command of an artifact", textAt(input, "command"));
}
