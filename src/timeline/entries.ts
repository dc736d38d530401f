/** Finds the entries that are about a subject or lie in a period, and reads them. An entry is what one note has for one day. */

import { sendersOf } from "../search/reading.ts";
import { type Located, toHits } from "../search/search.ts";
import type { Collection } from "../store/collections.ts";
import type { StoredDocument, StoredPassage } from "../store/documents.ts";
import type { Scope, Store } from "../store/store.ts";
import type { Workspace } from "../store/workspace.ts";
import { type Line, linesOf } from "./lines.ts";
import { matchFor, type Subject } from "./subject.ts";

export type Within = { scope: Scope; collections: Collection[]; pending: { files: number } };

/** An entry that has not been read yet. `date` is null in a note that has none. */
export type Place = { document: StoredDocument; date: string | null; passageIds: number[] };
export type Entry = Omit<Place, "passageIds"> & { lines: Line[] };

/** Oldest first, and the undated last. `isPartial`: there were too many to look at. */
export type Places = { places: Place[]; isPartial: boolean };

export const MOST_PASSAGES = 20_000;
export const MOST_NOTES = 2000;
/** The best matches that are read to learn how much of a subject any one line has. */
const PROBED = 30;
/** So that rounding leaves no line short of all the subject. */
const SLACK = 1e-6;
export const ALL = 1 - SLACK;

function byDate(a: Place, b: Place): number {
  const [one, other] = [a.date ?? "9", b.date ?? "9"];
  // A memory gets a new id when it is superseded, but its name has the time of day.
  const [first, second] = [a, b].map(({ document }) => (document.memory ? document.path : "")) as [string, string];
  return Number(one > other) - Number(one < other) || first.localeCompare(second) || a.document.id - b.document.id;
}

/** A store filters whole notes, so a log's entries outside the bounds are dropped here. An undated note goes by its file's time. */
function placesOf(documents: StoredDocument[], passages: StoredPassage[], { since, until }: Scope): Place[] {
  const byId = new Map(documents.map((each) => [each.id, each]));
  const places = new Map<string, Place>();
  for (const { id, documentId, date } of passages.toSorted(
    (a, b) => a.documentId - b.documentId || a.start - b.start,
  )) {
    const document = byId.get(documentId);
    const day = date ?? (document?.date ? undefined : document?.day);
    const isOutside = day === undefined ? since || until : day < (since ?? day) || day > (until ?? day);
    if (document && !isOutside)
      places.getOrInsert(`${documentId} ${date}`, { document, date, passageIds: [] }).passageIds.push(id);
  }
  return [...places.values()].sort(byDate);
}

export async function placesAt(store: Store, ids: number[], scope: Scope): Promise<Place[]> {
  const passages = await store.passages([...new Set(ids)]);
  const documents = await store.documentsById([...new Set(passages.map(({ documentId }) => documentId))], scope);
  return placesOf(documents, passages, scope);
}

/** Those that may have a line with `least` of the subject. Past `most` passages, the best matches. */
export async function placesAbout(
  store: Store,
  subject: Subject,
  least: number,
  scope: Scope,
  most = MOST_PASSAGES,
): Promise<Places> {
  const ids = subject.terms.length > 0 ? await store.match(matchFor(subject, least), scope, most) : [];
  return { places: await placesAt(store, ids, scope), isPartial: ids.length === most };
}

/** All that the scope has. Past `most` notes, the newest. */
export async function placesIn(store: Store, scope: Scope, most = MOST_NOTES): Promise<Places> {
  const documents = await store.documents(scope, { limit: most + 1, newestFirst: true });
  const passages: StoredPassage[] = [];
  for (const { id } of documents.slice(0, most)) for (const each of await store.passagesOf(id)) passages.push(each);
  return { places: placesOf(documents, passages, scope), isPartial: documents.length > most };
}

/** With the lines that have `least` of the subject. An entry that has none, or whose file has changed, is left out. */
export async function readEntries(
  workspace: Workspace,
  within: Within,
  places: Place[],
  subject: Subject | null,
  least = 0,
): Promise<Entry[]> {
  const wanted = places.flatMap(({ document, passageIds }, place) =>
    passageIds.map((id): Located & { place: number } => ({ id, document, score: 1, place })),
  );
  // Note by note, since only the file that was read last is kept.
  wanted.sort((a, b) => a.document.id - b.document.id);
  const { found, outdated } = await toHits(workspace, within, wanted, wanted.length, 1);
  within.pending.files = Math.max(within.pending.files, outdated);
  const blocks = await workspace.store.blocks([...new Set(found.map(({ passage }) => passage.documentId))]);
  const senders = await sendersOf(workspace.store, found);
  const byPlace = Map.groupBy(found, ({ candidate }) => candidate.place);
  return places.flatMap(({ document, date }, place) => {
    const sender = senders.get(document.id);
    const lines = (byPlace.get(place) ?? [])
      .flatMap((from) => linesOf(from, from.revision ?? blocks.get(document.id) ?? [], subject, sender))
      .filter(({ coverage }) => coverage >= least);
    return lines.length > 0 ? { document, date, lines } : [];
  });
}

/** How much of the subject a line must have: `share` of the most that any has. */
export async function leastCoverage(
  workspace: Workspace,
  within: Within,
  subject: Subject,
  share: number,
): Promise<number> {
  // Either side of an OR is the whole subject.
  if (subject.required?.type === "any") return SLACK;
  if (subject.terms.length <= 1) return share - SLACK;
  for (const [least, most] of [
    [ALL, 3],
    [SLACK, PROBED],
  ] as const) {
    const { places } = await placesAbout(workspace.store, subject, least, within.scope, most);
    const lines = (await readEntries(workspace, within, places, subject, least)).flatMap((entry) => entry.lines);
    if (lines.length > 0) return share * Math.max(...lines.map(({ coverage }) => coverage)) - SLACK;
  }
  return share - SLACK;
}
