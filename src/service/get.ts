/** Reads a note, or a part of one, by a hit's id or by its name. */

import { findTarget, type Target } from "../browse/reference.ts";
import { memoryField } from "../document/memory-mark.ts";
import { BrainError, usageError } from "../errors.ts";
import { freshScope } from "../indexing/fresh.ts";
import { checkDocuments } from "../origins/freshness.ts";
import type { Excerpt, GetOptions } from "../requests.ts";
import { locationOf } from "../store/collections.ts";
import { nameOf, type StoredDocument } from "../store/documents.ts";
import type { Store } from "../store/store.ts";
import type { Workspace } from "../store/workspace.ts";
import type { Hit } from "../types.ts";
import type { Entry } from "./last-list.ts";

type Part = Pick<Excerpt, "startLine" | "endLine" | "page" | "text">;

function notFound(message: string): BrainError {
  return new BrainError("not-found", { message, fix: "brain files" });
}

/** A list of tasks gives each a line, also in a document that is not cited by lines. Any other number may be meant as a page. */
async function taskAt(store: Store, document: StoredDocument, text: string, line: number): Promise<Part> {
  const tasks = await store.tasks({}, { notes: [nameOf(document)] });
  if (!tasks.some((task) => task.line === line))
    throw usageError(`${document.path} has no lines.`, "name a page, as in :p3, or no place");
  return { startLine: null, endLine: null, page: null, text: text.split("\n")[line - 1]! };
}

async function partOf(store: Store, document: StoredDocument, text: string, place: string | undefined): Promise<Part> {
  const passages = await store.passagesOf(document.id);
  if (place?.startsWith("p")) {
    const page = Number(place.slice(1));
    const onPage = passages.filter((passage) => passage.page === page);
    if (onPage.length === 0) throw notFound(`${document.path} has no text on a page ${page}.`);
    return { startLine: null, endLine: null, page, text: text.slice(onPage[0]!.start, onPage.at(-1)!.end) };
  }
  const hasLines = passages.every((passage) => passage.startLine !== null);
  if (!hasLines && place) return taskAt(store, document, text, Number(place));
  if (!hasLines) return { startLine: null, endLine: null, page: null, text };
  const lines = text.replace(/\n$/, "").split("\n");
  if (!place) return { startLine: 1, endLine: lines.length, page: null, text };
  const [first, last = first] = place.split("-").map((line) => Number(line || lines.length)) as [number, number?];
  if (first > lines.length) throw notFound(`${document.path} has only ${lines.length} lines.`);
  if (first < 1 || last < first) throw usageError(`"${place}" is no range of lines. Write it as 12 or 12-18, from 1.`);
  const endLine = Math.min(last, lines.length);
  return { startLine: first, endLine, page: null, text: lines.slice(first - 1, endLine).join("\n") };
}

async function anchoredPart(store: Store, { id, path }: StoredDocument, text: string, anchor: string): Promise<Part> {
  const { findAnchor } = await import("../browse/section.ts");
  const note = { text, blocks: (await store.blocks([id])).get(id) ?? [] };
  const range = findAnchor(note, anchor);
  if (!range) {
    const headings = note.blocks
      .flatMap(({ name }) => name || [])
      .slice(0, 20)
      .join(", ");
    const missing = anchor.startsWith("^")
      ? `block ${anchor}.`
      : `heading "${anchor}".${headings && ` It has: ${headings}.`}`;
    throw new BrainError("not-found", { message: `${path} has no ${missing}` });
  }
  const first = (await store.passagesOf(id)).find(({ end }) => end > range.start);
  const lineAt = (offset: number): number | null =>
    first?.startLine === null ? null : text.slice(0, offset).split("\n").length;
  const [startLine, endLine] = [lineAt(range.start), lineAt(range.end)];
  return { startLine, endLine, page: first?.page ?? null, text: text.slice(range.start, range.end) };
}

/**
 * `reference` is a hit's id, or a note's path, end of a path, title, alias or wikilink, with an optional `:12`,
 * `:12-18`, `:p3`, `#heading` or `#^block`.
 */
export async function get(workspace: Workspace, reference: string, options: GetOptions = {}): Promise<Excerpt> {
  const { store } = workspace;
  const { scope, collections } = await freshScope(workspace, options, { withEnded: true });
  const passage = await store.passageByPublicId(reference, scope);
  const { document, place, anchor }: Partial<Target> = passage
    ? { document: (await store.documentsById([passage.documentId], scope))[0] }
    : ((await findTarget({ store, scope, collections }, reference)) ?? {});
  const view = { store, scope, collections };
  const locate = ({ collection, path }: StoredDocument): string | null => {
    const owner = collections.find(({ name }) => name === collection);
    return owner ? locationOf(owner, path) : null;
  };
  if (document?.isContainer) {
    if (place || anchor) {
      const message = `${document.path} has no item "${place ?? anchor}". It is read whole, or one item at a time.`;
      throw new BrainError("not-found", {
        message,
        fix: `brain files --items --path ${JSON.stringify(document.path)}`,
      });
    }
    const { collection, path, title } = document;
    const all = await (await import("./get-items.ts")).allItems(workspace, view, document);
    const nowhere = { date: null, startLine: null, endLine: null, page: null };
    return { collection, path, title, ...nowhere, ...all, location: locate(document) };
  }
  const text = document && (await store.texts([document.id])).get(document.id);
  if (!document || typeof text !== "string") throw notFound(`No note or passage is called "${reference}".`);
  const verdict = (await checkDocuments(workspace, collections, [document])).get(document.id);
  if (verdict === "changed") {
    const message = `${document.path} has changed, and is not indexed again yet.`;
    throw new BrainError("not-found", { message, fix: "brain index" });
  }
  const part: Part = passage
    ? {
        startLine: passage.startLine,
        endLine: passage.endLine,
        page: passage.page,
        text: text.slice(passage.start, passage.end),
      }
    : anchor
      ? await anchoredPart(store, document, text, anchor)
      : await partOf(store, document, text, place);
  if (collections.some(({ name, embed }) => embed && name === document.collection))
    await store.embedFirst([document.id]);
  const { title, date } = document;
  const mayBeMail = !passage && !anchor && part.startLine === null && part.page === null;
  return {
    ...nameOf(document),
    title,
    date,
    ...part,
    location: locate(document),
    ...(mayBeMail && (await (await import("./get-items.ts")).withThread(workspace, view, document))),
    ...memoryField(document),
    ...(anchor && { anchor }),
    ...(verdict === "stale" ? { stale: true } : {}),
  };
}

/** Where a hit's passage is now, since lines may have been added above it. */
export async function currentPlace({ store }: Workspace, hit: Entry): Promise<Pick<Hit, "startLine" | "page">> {
  return (hit.id && (await store.passageByPublicId(hit.id, {}))) || hit;
}
