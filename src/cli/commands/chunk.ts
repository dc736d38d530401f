import { resolve } from "node:path";
import { usageError } from "../../errors.ts";
import { chunkFile, readNamedFile, readStream } from "../../service/standalone.ts";
import type { FileChunks } from "../../service/types.ts";
import { defineCommand } from "../command.ts";
import { counted, plain, style } from "../text.ts";

export default defineCommand({
  area: "Sources",
  summary: "Show how a file is cut into passages",
  usage: ["FILE", "-"],
  flags: {
    size: { type: "count", value: "TOKENS", about: "The most tokens in a passage." },
    "min-size": { type: "string", value: "TOKENS", about: "The fewest tokens that are cut off a section." },
    overlap: { type: "string", value: "TOKENS", about: "Tokens repeated from the passage before." },
    ocr: { type: "boolean", about: "Read a scanned PDF with tesseract." },
  },
  examples: ["brain chunk notes/plan.md", "brain chunk report.pdf --size 100 --json"],
  async run(words, flags, context) {
    const [path] = words;
    if (path === undefined || words.length > 1) throw usageError("Name one file, or - for standard input.");
    const [minSize, overlap] = (["min-size", "overlap"] as const).map((name) => {
      if (!/^\d+$/.test(flags[name] ?? "0"))
        throw usageError(`--${name} must be a whole number, not "${flags[name]}".`);
      return flags[name] === undefined ? undefined : Number(flags[name]);
    });
    const { config, signal } = context;
    const bytes =
      path === "-"
        ? await readStream(Bun.stdin.stream(), config.settings, "The input")
        : await readNamedFile(config, path);
    const [name, location] = path === "-" ? ["stdin"] : [path, resolve(path)];
    const onUnread = (unread: string): void =>
      context.notify({ type: "warning", message: `Read only part of ${name}: it ${unread}.` });
    const options = { size: flags.size, minSize, overlap, ocr: flags.ocr, signal, onUnread };
    context.report(await chunkFile(config, name, bytes, options, location), render);
  },
});

function render({ passages }: FileChunks): string {
  const blocks = passages.map(({ text, tokens, heading, startLine, endLine, page }, index) => {
    const place = page ? `page ${page}` : startLine && `lines ${startLine}-${endLine}`;
    return `${style.cyan(plain([`── ${index + 1}`, place, counted(tokens, "token"), heading].filter(Boolean).join(" · ")))}\n${plain(text)}`;
  });
  return blocks.join("\n\n") || "The file has no text.";
}
