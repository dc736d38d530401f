/** One conversation of ChatGPT's export. */

import { parseJson } from "../../platform/json.ts";
import { callCanvas } from "./chatgpt-canvas.ts";
import { withoutCodes } from "./chatgpt-markup.ts";
import { type Conversation, Omissions, type Turn, USER } from "./conversation.ts";
import { Drafts } from "./drafts.ts";
import { entriesAt, listAt, momentAt, pathTo, textAt, valueAt } from "./values.ts";

const CHATGPT = "ChatGPT";
const WIDGET_STATE = "The latest state of the widget is:";
/** Thinking, custom instructions, memories and what tools returned. */
const NOT_SHOWN = /^(?:thoughts|reasoning_recap|\w+_editable_context|tether_\w+|execution_output|system_error)$/;

export function parseChatGpt(conversation: unknown): Conversation {
  const [turns, omitted]: [Turn[], Omissions] = [[], new Omissions()];
  const drafts = new Drafts(turns, omitted);
  const messages = shownMessages(conversation);
  // Only the tool's reply says which canvas a call was for.
  const canvasOf = (at: number): string => textAt(messages[at + 1], "metadata", "canvas", "textdoc_id");
  let canvas = "";
  for (const [at, message] of messages.entries()) {
    const [role, recipient] = [textAt(message, "author", "role"), textAt(message, "recipient") || "all"];
    const by = { speaker: role === "user" ? USER : CHATGPT, moment: momentAt(message, "create_time") };
    const report = reportOf(message, omitted);
    if (report && !turns.some(({ text }) => text === report)) turns.push({ ...by, speaker: CHATGPT, text: report });
    if (role === "system" || role === "tool") continue;
    if (recipient.startsWith("canmore.")) {
      if (recipient === "canmore.create_textdoc") canvas = canvasOf(at) || String(at);
      else if (drafts.get(canvasOf(at))) canvas = canvasOf(at);
      callCanvas(recipient, parseJson(wordsOf(message, omitted)), { drafts, canvas, by, omitted });
    } else if (recipient === "all" && !valueAt(message, "metadata", "is_visually_hidden_from_conversation")) {
      if (role !== "user" && role !== "assistant") omitted.unknown("role", role);
      else turns.push({ ...by, text: withoutCodes(wordsOf(message, omitted), omitted) + attachmentsOf(message) });
    }
  }
  return { title: textAt(conversation, "title"), started: momentAt(conversation, "create_time"), turns, omitted };
}

/** Edits and retries make a tree. What is shown is the way from its root to `current_node`, or else to its newest message. */
function shownMessages(conversation: unknown): unknown[] {
  const nodes = new Map(entriesAt(conversation, "mapping"));
  const messageOf = (id: string): unknown => valueAt(nodes.get(id), "message");
  const parentOf = (id: string): string | undefined => {
    const parent = textAt(nodes.get(id), "parent");
    return nodes.has(parent) ? parent : undefined;
  };
  const ids = [...nodes.keys()];
  const parents = new Set(ids.map(parentOf));
  const timeOf = (id: string): number => momentAt(messageOf(id), "create_time") ?? 0;
  const current = textAt(conversation, "current_node");
  const leaves = ids.filter((id) => !parents.has(id)).sort((a, b) => timeOf(a) - timeOf(b));
  const isTree = ids.some((id) => parentOf(id) !== undefined);
  const path = isTree ? pathTo(nodes.has(current) ? current : (leaves.at(-1) ?? ids.at(-1)), parentOf) : ids;
  return path.map(messageOf).filter(Boolean);
}

function wordsOf(message: unknown, omitted: Omissions): string {
  const content = valueAt(message, "content");
  const type = textAt(content, "content_type") || "text";
  if (NOT_SHOWN.test(type)) return "";
  if (type === "code")
    return (
      textAt(content, "text") ||
      listAt(content, "parts")
        .map((part) => textAt(part))
        .join("")
    );
  const parts = listAt(content, "parts").flatMap((part) => {
    const text = textAt(part) || textAt(part, "text");
    const partType = textAt(part, "content_type");
    // Pictures and sound lie in files of their own.
    if (!text && part && valueAt(part, "text") === undefined && !partType.endsWith("asset_pointer"))
      omitted.unknown("part", partType);
    return text || [];
  });
  if (parts.length === 0 && !/^(?:multimodal_)?text$/.test(type)) omitted.unknown("content", type);
  return parts.join("\n");
}

function attachmentsOf(message: unknown): string {
  const names = listAt(message, "metadata", "attachments").flatMap((each) => textAt(each, "name") || []);
  return names.map((name) => `\n\nAttachment: ${name}`).join("");
}

/** A research report is the state of a widget, which a tool's message has in its metadata or tells the model. */
function reportOf(message: unknown, omitted: Omissions): string {
  const app = valueAt(message, "metadata", "chatgpt_sdk");
  const told = textAt(message, "author", "role") === "tool" ? textAt(listAt(message, "content", "parts")[0]) : "";
  const states = [
    valueAt(app, "widget_state"),
    valueAt(app, "tool_response_metadata", "venus_widget_state"),
    told.startsWith(WIDGET_STATE) ? told.slice(WIDGET_STATE.length) : undefined,
  ];
  for (const written of states.filter(Boolean)) {
    const state = typeof written === "string" ? parseJson(written) : written;
    const report = valueAt(state, "report_message");
    const words = report ? withoutCodes(wordsOf(report, omitted), omitted) : "";
    if (words) return words;
    if (state === undefined || report) omitted.add("a research report or another app's content");
  }
  return "";
}
