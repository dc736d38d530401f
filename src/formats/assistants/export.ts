/** What ChatGPT and Claude export, conversation by conversation. */

import { parseJson } from "../../platform/json.ts";
import { decodeText } from "../decode.ts";
import type { ExtractOptions } from "../extracted.ts";
import type { Item } from "../items.ts";
import { Unreadable } from "../unreadable.ts";
import { parseChatGpt } from "./chatgpt.ts";
import { parseClaude } from "./claude.ts";
import { type Conversation, writeConversation } from "./conversation.ts";
import { entriesAt, textAt, valueAt } from "./values.ts";

export async function split(bytes: Uint8Array, { limits }: ExtractOptions): Promise<Item[] | null> {
  const json = await decodeText(bytes);
  const parsed = parseJson(json);
  // As plain text it would show all that an export hides, such as thinking and abandoned branches.
  if (parsed === undefined && /^\s*\[[\s\S]*?"(?:sender|author)"\s*:/.test(json))
    throw new Unreadable("damaged", "is a chat export that is damaged or cut off");
  const all: unknown[] = [parsed].flat();
  const hasMessages = (each: unknown): boolean =>
    isClaudes(each) || entriesAt(each, "mapping").some(([, node]) => valueAt(node, "message"));
  if (!all.some(hasMessages)) return null;
  return all.map((each) => {
    const source = JSON.stringify(each);
    return {
      key: () => textAt(each, "id") || textAt(each, "conversation_id") || textAt(each, "uuid") || source,
      source,
      parse: () => writeConversation(parseConversation(each), limits),
    };
  });
}

function isClaudes(conversation: unknown): boolean {
  return Array.isArray(valueAt(conversation, "chat_messages"));
}

function parseConversation(conversation: unknown): Conversation {
  if (isClaudes(conversation)) return parseClaude(conversation);
  if (valueAt(conversation, "mapping")) return parseChatGpt(conversation);
  throw new Unreadable("damaged", "is of an unknown shape");
}
