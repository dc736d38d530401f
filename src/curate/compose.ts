/** The words that a filing writes. The user's text is never reworded, and no model writes any of it. */

import { posix } from "node:path";
import { type Block, dateOf, lineage, listDepth } from "../document/blocks.ts";
import { dateHeadings } from "../document/entry-dates.ts";
import { readFrontMatter } from "../document/front-matter.ts";
import { parseBlocks } from "../document/markdown.ts";
import { parseNote } from "../document/note.ts";
import type { Note } from "../graph/notes.ts";
import { baseName, folderOf } from "../graph/paths.ts";
import { type Incoming, isJotting, isRemark } from "./incoming.ts";
import { holder, paragraphsOf, wording } from "./overlap.ts";

/** `notes` are those of the collection, whose habits the new note takes on. */
export type Extras = { path: string; tags: string[]; links: Note[]; notes: Note[] };

/** What follows a code block that was never closed would be taken for code. */
function closing(text: string): string {
  const last = parseBlocks(text).at(-1);
  const fence =
    last?.kind === "code" &&
    !last.keep &&
    !last.parent?.marker &&
    /^(?:`{3,}|~{3,})/.exec(text.slice(last.start, last.textStart));
  return fence ? `${fence[0]}\n` : "";
}

function linkWriter({ path: from, notes }: Extras): (note: Note) => string {
  const kinds = notes.flatMap(({ links }) => links.map(({ kind }) => kind));
  const count = (wanted: string): number => kinds.filter((kind) => kind === wanted).length;
  return ({ path, title }) => {
    if (count("markdown") > count("wikilink") || /[#^|[\]\n]/.test(path)) {
      const target = posix
        .relative(`/${folderOf(from)}`, `/${path}`)
        .replace(/[\s%#()<>]/g, (mark) =>
          /[()]/.test(mark) ? `%${mark.charCodeAt(0).toString(16)}` : encodeURIComponent(mark),
        );
      return `[${title.replace(/[[\]]/g, "")}](${target})`;
    }
    const namesakes = [from, ...notes.map((note) => note.path)].filter(
      (each) => baseName(each).toLowerCase() === baseName(path).toLowerCase(),
    );
    return `[[${(namesakes.length > 1 ? path : baseName(path)).replace(/\.md$/, "")}]]`;
  };
}

export function newNote({ text, source, bodyStart }: Incoming, extras: Extras): string {
  const { tags, links, notes } = extras;
  const tagged = notes.filter((note) => note.tags.length > 0);
  // The text's own front matter stays as it is.
  const inFrontMatter = bodyStart === 0 && tagged.filter(({ fields }) => fields.tags).length > tagged.length / 2;
  const items = tags.map((tag) => `  - ${/^\p{L}[\p{L}\p{N}_/-]*$/u.test(tag) ? tag : JSON.stringify(tag)}\n`);
  const head = inFrontMatter && tags.length > 0 ? `---\ntags:\n${items.join("")}---\n` : "";
  const foot = [
    source ? `Source: <${source}>` : "",
    links.length > 0 ? `Related: ${links.map(linkWriter(extras)).join(", ")}` : "",
    inFrontMatter ? "" : tags.map((tag) => `#${tag}`).join(" "),
  ].filter(Boolean);
  return head + text + (foot.length > 0 ? closing(text) : "") + foot.map((line) => `\n${line}\n`).join("");
}

/** The paragraphs that a note lacks. Front matter that differs from the note's becomes a block of code. */
export function missingParagraphs({ text, bodyStart }: Incoming, note: string): string[] {
  const matter = text.slice(0, bodyStart);
  const ownEnd = readFrontMatter(note).end;
  const isHeld = holder(note.slice(ownEnd));
  const fields = matter.trim().split("\n").slice(1, -1).join("\n");
  const differs = fields.trim() !== "" && wording(matter) !== wording(note.slice(0, ownEnd));
  const block = `\`\`\`${matter.trim().startsWith("+") ? "toml" : "yaml"}\n${fields}\n\`\`\``;
  return [...(differs ? [block] : []), ...paragraphsOf(text.slice(bodyStart))].filter(
    (paragraph) => !isHeld(paragraph),
  );
}

/** A note's blocks, with the dates of its entries. */
export function datedBlocks(note: string): Block[] {
  const { blocks, date = null } = parseNote(note);
  dateHeadings(blocks, date);
  return blocks;
}

/** With the day in front of its words, after any bullet or checkbox. */
export function withDay(text: string, day: string): string {
  return text.replace(/^(?:(?:[-*+]|\d+[.)]) (?:\[.\] )?)?/, `$&${day}: `);
}

/** In a log that has a heading for each day, what is added under the last one would be dated by it. */
function todaysHeading(last: Block | undefined, today: string): string | null {
  const entry = lineage(last ?? null).find(({ kind, date }) => kind === "heading" && date !== undefined);
  return entry && entry.date !== today ? `${"#".repeat(entry.level ?? 2)} ${today}` : null;
}

/**
 * What goes at the end of a note. A paragraph is left out only from a text that is the note's own later version.
 * `today` is null for a note that is the record of one day.
 */
export function addition(
  incoming: Incoming,
  note: string,
  { isRevision, today }: { isRevision: boolean; today: string | null },
): string {
  const paragraphs = missingParagraphs(incoming, isRevision ? note : "");
  const ending = note === "" || note.endsWith("\n") ? "" : "\n";
  // A list goes on without a gap, and in a note that is all list, as Logseq's are, one line becomes an item.
  const blocks = datedBlocks(note);
  const isOutline = blocks.every((block) => listDepth(block) > 0 || block.kind === "heading" || block.kind === "field");
  const last = blocks.at(-1);
  const item = last?.end === note.trimEnd().length ? lineage(last).find(({ kind }) => kind === "item") : undefined;
  const bullet = item && /(?:^|\n)[ \t]*([-*+])$/.exec(note.slice(Math.max(0, item.start - 40), item.start + 1))?.[1];
  const isEntry = today !== null && !isRevision && (isRemark(incoming) || isJotting(incoming));
  const heading = isEntry ? todaysHeading(last, today) : null;
  const isUndatedAgain =
    today !== null &&
    !heading &&
    isJotting(incoming) &&
    dateOf(last ?? null, null) !== today &&
    wording(note).includes(wording(incoming.text));
  const written = isUndatedAgain ? withDay(paragraphs.join("\n\n"), today) : paragraphs.join("\n\n");
  const body = `${isOutline && bullet && /^(?![-*+#>|`])[^\n]+$/.test(written) ? `${bullet} ` : ""}${written}\n`;
  const gap = note === "" || note.endsWith("\n\n") || (!heading && bullet && /^[-*+] /.test(body)) ? "" : "\n";
  return (
    ending +
    closing(note) +
    gap +
    (heading ? `${heading}\n\n` : "") +
    body +
    (incoming.source ? `${closing(body)}\nSource: <${incoming.source}>\n` : "")
  );
}

const CONTEXT_LINES = 3;

/** A unified diff for text that is added at a note's end. `before` is null for a new note. */
export function diffOf(path: string, before: string | null, added: string): string {
  const lines = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];
  const old = lines(before ?? "");
  const unfinished = old.at(-1)?.endsWith("\n") === false ? old.pop()! : "";
  const context = old.slice(-CONTEXT_LINES);
  const fresh = lines(unfinished + added);
  const start = old.length - context.length + 1;
  const oldCount = context.length + (unfinished ? 1 : 0);
  return [
    `--- ${before === null ? "/dev/null" : `a/${path}`}\n+++ b/${path}\n`,
    `@@ -${oldCount === 0 ? 0 : start},${oldCount} +${start},${context.length + fresh.length} @@\n`,
    ...context.map((line) => ` ${line}`),
    unfinished && `-${unfinished}\n\\ No newline at end of file\n`,
    ...fresh.map((line) => `+${line}`),
  ].join("");
}
