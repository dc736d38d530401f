/** A Slack message as it is shown: its text with names for ids, an app's blocks and attachments, and its files. */

import { asMarkdown, attached, link, stringOf, type Table, tableOf, tablesOf } from "./day.ts";

export type Names = {
  person(id: string, label?: string): string;
  channel(id: string, label?: string): string;
  /** Is told each kind of block that could not be read. */
  unknown(kind: string): void;
};

const ENTITIES: Record<string, string> = { "&amp;": "&", "&lt;": "<", "&gt;": ">" };
/** Controls and decoration. */
const WITHOUT_TEXT = /^(?:divider|actions|context_actions|input|button|call|file|color|.*select|overflow|.*picker)$/;
/** Their children run on in one line. */
const INLINE = /^rich_text_(?:section|quote|preformatted)$/;

export function messageText(message: Table, names: Names): string {
  const text = fromMrkdwn(message.text, names);
  // What a person types is given twice, as `text` and as rich text. An app's `text` is only its notification.
  const blocks = tablesOf(message.blocks).filter(({ type }) => !text || type !== "rich_text");
  const shown = linesOf(blocks.map((block) => blockText(block, names)));
  return linesOf([
    shown.includes(text) ? "" : text,
    shown,
    ...tablesOf(message.attachments).map((attachment) => attachmentText(attachment, names)),
    ...tablesOf([message.files, message.file].flat()).map(fileText),
    fromMrkdwn(tableOf(message.comment).comment, names),
  ]);
}

function linesOf(lines: string[]): string {
  return [...new Set(lines.filter((line) => line.trim() !== ""))].join("\n");
}

function fromMrkdwn(written: unknown, names: Names): string {
  const text = stringOf(written).replace(
    /<([@#!]?)([^<>|\s]+)(?:\|([^<>]*))?>|<!(date)\^[^<>|]*\|([^<>]*)>/g,
    (...found) => {
      const [, sign, target, label = "", isDate, date] = found;
      if (isDate) return date;
      if (sign === "@") return `@${names.person(target, label)}`;
      if (sign === "#") return names.channel(target, label);
      if (sign === "!") return label || `@${target.split("^")[0]}`;
      return /^(?:mailto|tel):/.test(target) && target.endsWith(label)
        ? target.replace(/^\w+:/, "")
        : link(label, target);
    },
  );
  return asMarkdown(text.replace(/&(?:amp|lt|gt);/g, (entity) => ENTITIES[entity]!));
}

function blockText(block: Table, names: Names): string {
  const type = stringOf(block.type);
  const inside = (...parts: unknown[]): string[] => tablesOf(parts.flat()).map((part) => blockText(part, names));
  if (INLINE.test(type)) return inside(block.elements).join("");
  switch (type) {
    case "mrkdwn":
    case "markdown":
    case "plain_text":
      return fromMrkdwn(block.text, names);
    case "text":
    case "raw_text":
      return tableOf(block.style).strike ? asMarkdown(`~${stringOf(block.text)}~`) : stringOf(block.text);
    case "link":
      return link(stringOf(block.text), stringOf(block.url));
    case "user":
      return `@${names.person(stringOf(block.user_id))}`;
    case "channel":
      return names.channel(stringOf(block.channel_id));
    case "broadcast":
    case "usergroup":
      return `@${stringOf(block.range) || "group"}`;
    case "emoji":
      return `:${stringOf(block.name)}:`;
    case "date":
      return stringOf(block.fallback);
    case "image":
    case "video":
      return attached(type === "image" ? "Picture" : "Video", ...inside(block.title), stringOf(block.alt_text));
    case "rich_text_list":
      return linesOf(inside(block.elements).map((item) => `- ${item}`));
    case "table":
      return linesOf([block.rows ?? []].flat().map((row) => `| ${inside(row).join(" | ")} |`));
    case "rich_text":
    case "section":
    case "header":
    case "context":
      return linesOf(inside(block.text, block.fields, block.elements));
    default:
      if (!WITHOUT_TEXT.test(type)) names.unknown(type);
      return "";
  }
}

/** An app's card, a link's preview, or another message that was shared. */
function attachmentText(attachment: Table, names: Names): string {
  const own = (value: unknown): string => fromMrkdwn(value, names);
  const text = linesOf([
    own(attachment.pretext),
    link(own(attachment.title), stringOf(attachment.title_link)),
    own(attachment.text),
    ...tablesOf(attachment.fields).map(({ title, value }) => [own(title), own(value)].filter(Boolean).join(": ")),
    ...tablesOf(attachment.blocks).map((block) => blockText(block, names)),
  ]);
  const isShared = attachment.is_share || attachment.is_msg_unfurl;
  const author = stringOf(attachment.author_name) || stringOf(attachment.author_subname);
  return linesOf([isShared ? attached("Shared message", author) : author, text || own(attachment.fallback)]);
}

/** The export has only the address of a file, but the text of a mail and the opening of a snippet or post. */
function fileText({ name, title, mode, plain_text: whole, preview }: Table): string {
  if (mode === "tombstone") return "";
  const names = new Set([stringOf(title), stringOf(name)]);
  return linesOf([attached("File", ...names), stringOf(whole) || stringOf(preview)]);
}
