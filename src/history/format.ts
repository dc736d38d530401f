/** A history entry as Markdown, in the layout that the Go brain wrote. */
import type { HistoryEntry } from "./types.ts";

/** Of `2026-04-18_09-30-00`, which every name starts with. */
export const STAMP_LENGTH = 19;
const SLUG_BYTES = 50;
const SOURCES_START = "\n\n---\n\n## Sources";

/** Lower-case letters and digits with dashes between, cut between characters. */
export function slug(text: string, maxBytes: number): string {
  const whole = text
    .normalize()
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, "-")
    .replace(/^-/, "");
  const { read } = new TextEncoder().encodeInto(whole, new Uint8Array(maxBytes));
  return whole.slice(0, read).replace(/-$/, "");
}

/** The name of an entry. Later attempts tell apart the same question asked within one second. */
export function entryName({ date, question }: HistoryEntry, attempt = 1): string {
  const suffix = attempt > 1 ? `-${attempt}` : "";
  return `${date.replace(" ", "_").replaceAll(":", "-")}_${slug(question, SLUG_BYTES - suffix.length)}${suffix}.md`;
}

export function isEntryName(name: string): boolean {
  return /^\d{4}-\d\d-\d\d_\d\d-\d\d-\d\d_.*\.md$/.test(name);
}

export function dateOfName(name: string): string {
  return `${name.slice(0, 10)} ${name.slice(11, STAMP_LENGTH).replaceAll("-", ":")}`;
}

export function formatEntry(entry: HistoryEntry): string {
  const header = Object.entries({
    Date: entry.date,
    Mode: entry.command,
    Thinking: entry.mode,
    Model: entry.model,
    Collections: entry.collections.join(", "),
    Elapsed: entry.elapsed,
  }).flatMap(([label, value]) => (value ? `> **${label}:** ${value}` : []));
  // The first blank line ends the question.
  const question = entry.question.trim().replace(/\s*\n\s*/g, "\n");
  const sources = entry.sources.map(({ path, score }) => `- ${sourceLine(path)} (${Math.round(score * 100)}%)\n`);
  return `# ${question}\n\n${header.join("\n")}\n\n---\n\n${entry.answer}${SOURCES_START}\n\n${sources.join("")}`;
}

/** A path as the list of sources contains it. */
export function sourceLine(path: string): string {
  return path.replace(/[\r\n]/g, " ");
}

/** Reads what it can: an entry that was edited or cut short still gives its text. */
export function parseEntry(name: string, file: string): HistoryEntry {
  const text = file.replace(/^\ufeff/, "").replaceAll("\r\n", "\n");
  const top = /^# (.*?)\n\n((?:> \*\*[^\n]*\n)+)\n---\n\n/s.exec(text) ?? /^# ([^\n]*)\n*()/.exec(text);
  const header = new Map(top?.[2]?.split("\n").map((line) => [line.slice("> **".length, line.indexOf(":**")), line]));
  const field = (label: string): string => header.get(label)?.slice(`> **${label}:**`.length).trim() ?? "";
  const body = text.slice(top?.[0].length ?? 0);
  // An answer may contain the same marks itself, so the last ones count.
  const end = body.lastIndexOf(SOURCES_START);
  const listed = end < 0 ? [] : [...body.slice(end).matchAll(/^- (.*) \((\d+)%\)$/gm)];
  return {
    question: top?.[1] ?? name.slice(STAMP_LENGTH + 1, -".md".length).replaceAll("-", " "),
    date: field("Date") || dateOfName(name),
    command: field("Mode"),
    mode: field("Thinking"),
    model: field("Model"),
    collections: field("Collections").split(", ").filter(Boolean),
    elapsed: field("Elapsed"),
    answer: end < 0 ? body : body.slice(0, end),
    sources: listed.map(([, path, percent]) => ({ path: path!, score: Number(percent) / 100 })),
  };
}
