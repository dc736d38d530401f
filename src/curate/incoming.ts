/** A text that is to be filed, and what it says of itself. */

import { basename } from "node:path";
import { parseNote } from "../document/note.ts";
import { BrainError, usageError } from "../errors.ts";
import { cleanText } from "../formats/decode.ts";
import { sniffExtension } from "../formats/sniff.ts";
import { refuseGenerated } from "../formats/unreadable.ts";
import { stemOf } from "../graph/paths.ts";
import { readDocument } from "../indexing/document.ts";
import { findDate } from "../language/dates.ts";
import { fetchUrl, nameOfUrl } from "../origins/fetch.ts";
import { diskPlace, isUrl } from "../origins/place.ts";
import { readNamedFile } from "../origins/read-file.ts";
import { isPrivateNote, type PrivacyRules, privateSources, resolveRules } from "../privacy/coverage.ts";
import { documentMarks, noteMarks } from "../privacy/marks.ts";
import type { Config } from "../settings/config.ts";
import type { NewDocument } from "../store/documents.ts";

export type NewText = {
  /** Markdown. */
  text: string;
  /** What to call a new note. Default: the text's own title, or its first words. */
  name?: string;
  /** The address that it came from, which is written under it. */
  source?: string;
  /** It comes from a private place, so no remote model reads it and it is added to no open note. */
  private?: boolean;
};

export type Incoming = NewText &
  Pick<NewDocument, "date" | "tags" | "fields" | "links" | "private"> & {
    /** Null for a remark that has neither a name nor a title. */
    title: string | null;
    /** It is private for where it came from, so a note that is made of it needs a mark. */
    needsMark: boolean;
    /** Where its front matter ends; 0 when it has none. */
    bodyStart: number;
  };

/** A diff of more cannot be read, and so cannot be approved. */
const LONGEST = 2_000_000;
/** Names that say nothing of a file's content. */
const NO_NAME = /^(?:\d{1,3}|stdin|input|index|untitled|new|note|notes|text|draft|tmp|temp|clipboard)[ \d_-]*$/i;

export const LONGEST_REMARK = 1500;
const LONGEST_JOTTING = 400;

/** A short text with no title and no front matter. */
export function isRemark({ title, bodyStart, text }: Incoming): boolean {
  return title === null && bodyStart === 0 && text.length <= LONGEST_REMARK;
}

/** A line or a few, such as a log's entry. It may have a name, as one that was read from a file does. */
export function isJotting({ bodyStart, text }: Incoming): boolean {
  return bodyStart === 0 && text.length <= LONGEST_JOTTING && !/^#+ |\n\n/m.test(text);
}

/** The day that the text gives as its own, in its front matter or its title. */
export function ownDay({ date, title }: Incoming): string | null {
  return date ?? findDate(title ?? "");
}

/** `source` is a file of any format that brain reads, an address, or bytes that were piped in. */
export async function readNewText(config: Config, source: string | Uint8Array, signal?: AbortSignal): Promise<NewText> {
  if (typeof source !== "string") {
    const extension = sniffExtension(source) ?? "md";
    const { text, title } = await readDocument(config, { path: "The input", bytes: source, extension, signal });
    return { text, name: title };
  }
  const path = isUrl(source) && URL.canParse(source) ? nameOfUrl(source) : basename(source);
  const content = isUrl(source)
    ? await fetchUrl(config, source, { signal })
    : { bytes: await readNamedFile(config, source) };
  const document = await readDocument(config, { ...content, path, signal });
  const { text, title } = document;
  const { rules, covers } = await privateSources(config);
  const isMarked = isPrivateNote(resolveRules(rules, []), documentMarks(path, document));
  const name = title ?? (NO_NAME.test(stemOf(path)) ? undefined : stemOf(path));
  // A password in the address is not for the note.
  return {
    text,
    name,
    private: isMarked || covers(isUrl(source) ? source : diskPlace(config, source).root, text),
    source: isUrl(source) ? Object.assign(new URL(source), { username: "", password: "" }).href : undefined,
  };
}

export function examine(rules: PrivacyRules, given: NewText): Incoming {
  if (given.text.length > LONGEST) {
    const message = `The text has ${given.text.length} characters, and ingest takes up to ${LONGEST}.`;
    throw new BrainError("too-large", { message, fix: "index it where it is: brain add FILE" });
  }
  const text = `${cleanText(given.text).toWellFormed().replace(/^\n+/, "").trimEnd()}\n`;
  if (text === "\n") throw usageError("There is no text to file.");
  try {
    refuseGenerated(text);
  } catch (cause) {
    const message = "This text was written by brain, and a note that contains it would be left out of the index.";
    throw new BrainError("generated", { message, fix: "file only the parts that you want to keep", cause });
  }
  const { title, date = null, tags, fields, links, bodyStart, private: marked } = parseNote(text);
  const isMarked = [{ private: marked, tags }, noteMarks(text, true)].some((marks) => isPrivateNote(rules, marks));
  return {
    ...{ text, source: given.source, date, tags, fields, links },
    title: given.name?.trim() || title?.trim() || null,
    private: given.private === true || isMarked,
    needsMark: given.private === true && !isMarked,
    bodyStart,
  };
}
