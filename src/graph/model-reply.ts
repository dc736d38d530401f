import { parseJson } from "../platform/json.ts";

/** The JSON object in a model's reply, which may have a code fence or a remark around it; undefined when there is none. */
export function objectIn(reply: string): unknown {
  const starts = Array.from(reply.matchAll(/\{\s*"/g), ({ index }) => index).slice(0, 3);
  const ends = Array.from(reply.matchAll(/\}/g), ({ index }) => index + 1)
    .slice(-3)
    .reverse();
  for (const start of starts) {
    for (const end of ends) {
      // Where a brace is in the remarks, the next pair is tried.
      const found = parseJson(reply.slice(start, end));
      if (found) return found;
    }
  }
  return undefined;
}

/** Notes are sent inside these elements, and cannot close one or open another. */
export function quotedText(text: string): string {
  return text.replace(/<(?=\s*\/?\s*(?:passage|note|text|folders)\b)/gi, "&lt;").toWellFormed();
}
