/** The tools that read notes. A long one is first given as its outline. */

import { z } from "zod";
import { numbered } from "../../answer/prompt.ts";
import type { Read } from "../../answer/research/toolbox.ts";
import { clipped, withoutAddresses } from "../../answer/snippets/stretches.ts";
import type { Outline } from "../../browse/outline.ts";
import { citationName } from "../../document/citations.ts";
import { BrainError, type ErrorJson, usageError } from "../../errors.ts";
import type { Excerpt } from "../../requests.ts";
import type { NoteName } from "../../store/documents.ts";
import { publicError } from "../public-errors.ts";
import type { ReadingGuest } from "../reading-guest.ts";
import { errorSchema, excerptSchema } from "../schemas.ts";
import { adjacentNote } from "./adjacent.ts";
import { sizedText } from "./sizes.ts";
import { defineTool } from "./tool.ts";

/** Above this an outline and one section cost much less than the whole. */
const LONG_CHARS = 5000;
const OPENING_CHARS = 300;
const PROSE = /\.(?:md|markdown|org)$/i;
const THREAD_REACH = 4;
const ALL_NOTES_CHARS = 30_000;

const input = z.strictObject({
  reference: z
    .string()
    .min(1)
    .describe("collection/path or its end, a title, wikilink or hit's id. May end in :12-18 or #heading."),
  adjacent: z.enum(["next", "previous"]).optional().describe("Reads its neighbour by date instead."),
  outline: z.boolean().optional().describe("Only its headings and top-level bullets."),
  verbatim: z.boolean().optional().describe("Keeps links' addresses and indentation."),
  startLine: z.int().min(1).optional(),
  endLine: z.int().min(1).optional(),
  page: z.int().min(1).optional(),
  offset: z.int().min(0).optional(),
});

type ReadPart = Read & { isPart?: boolean };

const readSchema = excerptSchema
  .omit({ items: true })
  .partial({ title: true, date: true, text: true, startLine: true, endLine: true, page: true })
  .extend({
    outline: z.string().optional().describe("A row for each section: its lines or pages, its heading, its characters."),
    itemCount: z.number().optional(),
    nextOffset: z.number().nullable().optional(),
  });

/** A name that no note has may be that of a file which was left out. */
async function named(guest: ReadingGuest, reference: string, signal: AbortSignal): Promise<Omit<Excerpt, "location">> {
  try {
    return await guest.get(reference, { signal });
  } catch (error) {
    const [file] = publicError(error).code === "not-found" ? await guest.leftOut({ names: [reference] }) : [];
    if (!file) throw error;
    throw new BrainError("not-found", { message: `${file.name} was left out of the index: it ${file.reason}.` });
  }
}

function outlineText({ unit, sections }: Outline, hasSizes = true): string {
  const rows = sections.map(({ name, level, span, characters, items }) => {
    const place = span && `${unit === "page" ? "p" : ""}${[...new Set(span)].join("-")}`;
    if (items) return [place, "-", name, items > 1 && `(and ${items - 1} more)`].filter(Boolean).join(" ");
    return [place, "#".repeat(level), name, hasSizes && `(${characters})`].filter(Boolean).join(" ");
  });
  return rows.join("\n");
}

/** The other messages that are nearest in the thread, each with the opening of its body. */
function briefThread(thread: NonNullable<Excerpt["thread"]>, own: NoteName): Excerpt["thread"] {
  const at = thread.findIndex((each) => citationName(each) === citationName(own));
  return thread
    .filter((_, each) => each !== at && Math.abs(each - at) <= THREAD_REACH)
    .map((each) => ({ ...each, text: clipped(each.text.replace(/\n(?:.+\n)*\n/, "\n"), OPENING_CHARS) }));
}

/** `most` is the size of a helping. */
export async function readNote(
  guest: ReadingGuest,
  given: z.infer<typeof input>,
  signal: AbortSignal,
  most?: number,
): Promise<ReadPart> {
  const { reference, adjacent, startLine, endLine, page, offset } = given;
  const lines = startLine || endLine ? `${startLine ?? 1}-${endLine ?? ""}` : undefined;
  if (lines && page) throw usageError("Give lines or a page, not both.");
  let excerpt = await named(guest, reference, signal);
  if (adjacent) excerpt = await guest.read(await adjacentNote(guest, excerpt, adjacent, signal), { signal });
  // Through the note's own name, so that lines can be asked for around a hit's id too.
  const place = page ? `p${page}` : lines;
  if (place) excerpt = await guest.read(excerpt, { place, signal });
  const isPart = Boolean(place || excerpt.anchor || (!adjacent && /:p?\d+(?:-\d*)?$/.test(reference)));
  const isLong = !isPart && offset === undefined && excerpt.text.length > LONG_CHARS;
  // The text of a container names each of its items already.
  const { items, thread, ...own } = excerpt;
  if (items) return { ...own, itemCount: items.length, ...sizedText(excerpt, offset ?? 0, most) };
  excerpt = thread && !offset ? { ...own, thread: briefThread(thread, own) } : own;
  if (given.outline) {
    const { unit, sections } = await guest.outline(excerpt, { withItems: true, signal });
    const { startLine: first, endLine: last } = excerpt;
    const within = sections.filter(({ span }) => !isPart || !span || !first || (span[0] >= first && span[0] <= last!));
    return {
      ...own,
      isPart: true,
      outline: outlineText({ unit, sections: within }, false),
      text: "",
      nextOffset: null,
    };
  }
  const outline = isLong ? await guest.outline(excerpt, { signal }) : undefined;
  if (!outline || outline.sections.length < 2)
    return { ...excerpt, isPart: isPart && !adjacent, ...sizedText(excerpt, offset ?? 0, most) };
  const { text: _whole, ...facts } = excerpt;
  return { ...facts, outline: outlineText(outline), ...sizedText(excerpt, 0, OPENING_CHARS) };
}

/** Each depth of indentation becomes one space, so that what is nested stays so. */
function tightened(text: string): string {
  const widthOf = (indent: string): number => indent.replaceAll("\t", "    ").length;
  const INDENT = /^[ \t]*(?=\S)/gm;
  const widths = [...new Set(text.match(INDENT)?.map(widthOf))].sort((a, b) => a - b);
  return withoutAddresses(text.replace(INDENT, (indent) => " ".repeat(widths.indexOf(widthOf(indent)))));
}

/** Whoever asks for a part knows the note already. Source code and data stay as written, and so does prose with code. */
function briefRead({ isPart, ...read }: ReadPart, verbatim = false): z.infer<typeof readSchema> {
  const isProse = PROSE.test(read.path) && !/^\s*(?:```|~~~|#\+begin_src)/im.test(read.text);
  const own = isProse && !verbatim ? tightened(read.text) : read.text;
  const text =
    read.startLine === null
      ? own
      : numbered({ ...read, text: own })
          .replace(/\n{2,}/g, "\n")
          .trim();
  if (!isPart) return { ...read, text };
  const { title: _title, date: _date, startLine: _first, endLine: _last, page, nextOffset, ...rest } = read;
  return {
    ...rest,
    text: rest.outline === undefined ? text : undefined,
    page: page ?? undefined,
    nextOffset: nextOffset ?? undefined,
  };
}

export const get = defineTool({
  title: "Read a note",
  description:
    "Reads a note, or lines, a section or a page of it. Lines are numbered. A long note gives its outline first, with " +
    "line ranges and sizes: then read the lines that you need, or all with offset:0.",
  input,
  output: readSchema,
  run: async (guest, given, signal) => briefRead(await readNote(guest, given, signal), given.verbatim),
});

export const getMany = defineTool({
  title: "Read several notes",
  description: "Does `get` for up to 20 references.",
  input: z.strictObject({ references: z.array(z.string().min(1)).min(1).max(20) }),
  output: z.looseObject({
    notes: z.array(readSchema.extend({ reference: z.string() })),
    failed: z.array(z.looseObject({ reference: z.string(), error: errorSchema })),
  }),
  async run(guest, { references }, signal) {
    const notes: (z.infer<typeof readSchema> & { reference: string })[] = [];
    const failed: { reference: string; error: ErrorJson }[] = [];
    const most = Math.floor(ALL_NOTES_CHARS / references.length);
    for (const reference of references) {
      try {
        notes.push({ reference, ...briefRead(await readNote(guest, { reference }, signal, most)) });
      } catch (cause) {
        const error = publicError(cause);
        if (!["not-found", "ambiguous-path", "usage"].includes(error.code)) throw cause;
        failed.push({ reference, error });
      }
    }
    return { notes, failed };
  },
});
