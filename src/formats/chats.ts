/** What ChatGPT and Claude export, conversation by conversation. */

import { parseBlocks } from "../document/markdown.ts";
import { findDate } from "../language/dates.ts";
import { decodeText } from "./decode.ts";
import type { Extracted, ExtractOptions } from "./extracted.ts";
import type { Item } from "./items.ts";
import { Writer } from "./model/writer.ts";

type Turn = { speaker: string; text: string };

type ChatGptMessage = {
  author?: { role?: string };
  recipient?: string;
  content?: { parts?: (string | { text?: string } | null)[] };
  metadata?: { is_visually_hidden_from_conversation?: boolean };
};
type ClaudeMessage = {
  sender?: string;
  text?: string;
  content?: { type?: string; text?: string; input?: { content?: string } }[];
  attachments?: { file_name?: string; extracted_content?: string }[];
};
type Conversation = {
  id?: string;
  uuid?: string;
  title?: string;
  create_time?: number;
  current_node?: string;
  mapping?: Record<string, { message?: ChatGptMessage | null; parent?: string | null }>;
  name?: string;
  created_at?: string;
  chat_messages?: ClaudeMessage[];
};

/** What tools and the system say is not shown. */
const SPEAKERS = new Map<string | undefined, string>(
  Object.entries({ user: "User", assistant: "ChatGPT", system: "", tool: "" }),
);

export async function split(bytes: Uint8Array, { limits }: ExtractOptions): Promise<Item[] | null> {
  const all = conversationsOf(await decodeText(bytes));
  if (!all) return null;
  return all.map((conversation) => {
    const source = JSON.stringify(conversation);
    const { id, uuid } = conversation;
    return {
      key: () => id ?? uuid ?? source,
      source,
      parse: () => parseConversation(conversation, new Writer(limits)),
    };
  });
}

function parseConversation(conversation: Conversation, writer: Writer): Extracted {
  const { title, name, create_time: seconds, created_at: created = "", chat_messages: messages } = conversation;
  const turns = messages ? messages.map(claudeTurn) : chatGptTurns(conversation);
  for (const { speaker, text } of turns) {
    if (text.trim() === "") continue;
    const said = `${speaker}:${/^\s*[\p{L}\p{N}]/u.test(text) ? " " : "\n"}${text.replace(/\r\n?/g, "\n").trim()}`;
    const blocks = parseBlocks(said);
    for (const block of blocks) block.speaker = speaker;
    writer.include({ text: said, blocks });
  }
  const date = findDate(seconds ? new Date(seconds * 1000).toISOString() : created);
  return writer.finish({ title: title ?? name ?? "", date });
}

/** Undefined for JSON that only began like an export. */
function conversationsOf(json: string): Conversation[] | undefined {
  try {
    const all: Conversation[] = [JSON.parse(json)].flat();
    const isOne = ({ chat_messages: messages, mapping = {} }: Conversation): boolean =>
      Array.isArray(messages) || Object.values(mapping).some((node) => node?.message);
    return all.some(isOne) ? all : undefined;
  } catch {
    return undefined;
  }
}

/** Edits and retries make a tree of a conversation. What is shown is the way from its root to `current_node`. */
function chatGptTurns({ mapping, current_node: last }: Conversation): Turn[] {
  const nodes = new Map(Object.entries(mapping!));
  const path = new Set<string>();
  for (let id = last; id && nodes.has(id) && !path.has(id); id = nodes.get(id)!.parent ?? undefined) path.add(id);
  return (path.size > 0 ? [...path].reverse() : [...nodes.keys()]).flatMap((id): Turn[] => {
    const { author, recipient = "all", content, metadata } = nodes.get(id)!.message ?? {};
    const speaker = SPEAKERS.get(author?.role) ?? author?.role;
    if (!speaker || recipient !== "all" || metadata?.is_visually_hidden_from_conversation) return [];
    const text = (content?.parts ?? [])
      .map((part) => (typeof part === "string" ? part : (part?.text ?? "")))
      .join("\n");
    // Its citations of web pages are codes between private characters.
    return [{ speaker, text: text.replace(/\ue200[^\ue200\ue201]*\ue201|[\ue203-\ue206]/g, "") }];
  });
}

function claudeTurn({ sender, text = "", content = [], attachments = [] }: ClaudeMessage): Turn {
  // A tool's `content` is an artifact that was shown beside the reply.
  const parts = content.flatMap((part) => (part.type === "text" ? part.text : part.input?.content) ?? []);
  const attached = attachments.map((each) => `Attachment: ${each.file_name ?? ""}\n${each.extracted_content ?? ""}`);
  return {
    speaker: sender === "human" ? "User" : "Claude",
    text: [...(parts.length > 0 ? parts : [text]), ...attached].join("\n\n"),
  };
}
