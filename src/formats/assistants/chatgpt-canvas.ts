/** The calls with which ChatGPT writes and edits a canvas. */

import { withoutCodes } from "./chatgpt-markup.ts";
import type { Omissions, Turn } from "./conversation.ts";
import type { Drafts } from "./drafts.ts";
import { listAt, textAt, valueAt } from "./values.ts";

const PYTHON_SYNTAX = new Map(Object.entries({ "(?P<": "(?<", "\\A": "(?<!.)", "\\Z": "(?!.)" }));

type CanvasCall = { drafts: Drafts; canvas: string; by: Omit<Turn, "text">; omitted: Omissions };

export function callCanvas(tool: string, input: unknown, { drafts, canvas, by, omitted }: CanvasCall): void {
  if (input === undefined) omitted.add("a damaged canvas");
  else if (tool === "canmore.create_textdoc") {
    const language = /^code\/(.*)/.exec(textAt(input, "type"))?.[1];
    const content = withoutCodes(textAt(input, "content"), omitted);
    drafts.write(canvas, { name: textAt(input, "name"), language, content }, by);
  } else if (tool === "canmore.update_textdoc") {
    for (const update of listAt(input, "updates")) {
      const wording = withoutCodes(textAt(update, "replacement"), omitted);
      drafts.edit(canvas, (content) => updated(content, update, wording), wording, by);
    }
  } else if (tool === "canmore.comment_textdoc") {
    const comments = listAt(input, "comments").map((each) => textAt(each, "comment"));
    drafts.write(`comments on ${canvas} ${comments}`, { name: "", content: comments.join("\n\n") }, by);
  } else omitted.unknown("tool", tool);
}

/** An update is a Python regular expression, whose dot takes line ends too, and its replacement. */
function updated(content: string, update: unknown, replacement: string): string | undefined {
  const [, flags = "", written = ""] = /^(?:\(\?([a-z]+)\))?(.*)/s.exec(textAt(update, "pattern"))!;
  if (/^\^?\.[*+]\$?$/.test(written)) return replacement;
  const source = written.replace(/\(\?P<|\\./gs, (piece) => PYTHON_SYNTAX.get(piece) ?? piece);
  const template = replacement.replace(/\\(?:g<(\w+)>|([1-9])|[n\\])|\$/g, (piece, name, number = name) => {
    if (number === undefined) return piece === "$" ? "$$" : piece === "\\n" ? "\n" : "\\";
    return number === "0" ? "$&" : /^\d$/.test(number) ? `$0${number}` : `$<${name}>`;
  });
  try {
    const pattern = new RegExp(source, `sm${flags.includes("i") ? "i" : ""}${valueAt(update, "multiple") ? "g" : ""}`);
    return pattern.test(content) ? content.replace(pattern, template) : undefined;
  } catch {
    return undefined;
  }
}
