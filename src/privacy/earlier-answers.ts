/** Follows the notes that an earlier answer drew on through renames and edits, to tell whether it may still leave. */

import { citationName } from "../document/citations.ts";
import { readTraces, sentenceHashes, type Trace, writeTraces } from "../history/traces.ts";
import type { Collection } from "../store/collections.ts";
import { findCollections } from "../store/collections.ts";
import { type NoteName, nameOf } from "../store/documents.ts";
import type { Workspace } from "../store/workspace.ts";
import { privacyOf } from "./coverage.ts";
import { openNotes } from "./open-notes.ts";

/** A saved turn or answer. One that was saved without `traces` is judged by the paths of its sources. */
export type Drawn = { traces?: string[]; sources: NoteName[] };

/** `catchUp` of `indexing/`, which lies above this folder. */
export type CatchUpWith = (workspace: Workspace, collections: Collection[]) => Promise<{ pendingFiles: number }>;

const TEXTS_AT_ONCE = 200;

function byPathAlone(note: NoteName): Trace {
  return { ...nameOf(note), sentences: [] };
}

/** In a conversation that was saved without traces, each turn may repeat all those before it. */
export function withEarlierSources(turns: Drawn[]): Drawn[] {
  return turns.map(({ traces }, at) => ({
    traces,
    sources: traces ? [] : turns.slice(0, at + 1).flatMap(({ sources }) => sources),
  }));
}

/** The traces of a new answer: its own, and those of the turns that the model was told, which it may have repeated. */
export async function traceAnswer(
  { store, data }: Workspace,
  sources: (NoteName & { text: string })[],
  told: Drawn[],
  saves: boolean,
): Promise<string[]> {
  const hashes = new Map((await store.documents({ notes: sources })).map((each) => [citationName(each), each.hash]));
  const own = Array.from(Map.groupBy(sources, citationName), ([name, shown]) => ({
    ...byPathAlone(shown[0]!),
    hash: hashes.get(name),
    sentences: sentenceHashes(shown.map(({ text }) => text).join("\n")),
  }));
  const untraced = told.flatMap(({ traces, sources }) => (traces ? [] : sources.map(byPathAlone)));
  const id = await writeTraces(data, [...own, ...untraced], saves);
  return [...new Set([...told.flatMap(({ traces }) => traces ?? []), id])];
}

/** Which of these sentences a private note has. */
async function inPrivateNotes(workspace: Workspace, wanted: Set<number>): Promise<Set<number>> {
  const { store } = workspace;
  const hidden = await store.documents({ onlyPrivate: await privacyOf(workspace) });
  const found = new Set<number>();
  for (let at = 0; at < hidden.length; at += TEXTS_AT_ONCE) {
    const texts = await store.texts(hidden.slice(at, at + TEXTS_AT_ONCE).map(({ id }) => id));
    for (const text of texts.values()) for (const hash of sentenceHashes(text)) if (wanted.has(hash)) found.add(hash);
  }
  return found;
}

/**
 * A note is open if it is so at its old path, or unchanged at a new one. Text that has left it since must not have gone
 * to a private note: the note may have been marked and renamed, and another may have taken its place.
 */
async function withheldTraces(workspace: Workspace, traces: Trace[], catchUp: CatchUpWith): Promise<Set<Trace>> {
  const { store, data } = workspace;
  const { pendingFiles } = await catchUp(workspace, await findCollections(data));
  const indexed = new Set((await store.documents({ notes: traces })).map(citationName));
  const hashes = traces.flatMap((trace) => (indexed.has(citationName(trace)) ? [] : (trace.hash ?? [])));
  const moved = hashes.length > 0 ? await store.documents({ hashes }) : [];
  const open = await openNotes(workspace, [...traces, ...moved]);
  const withheld = new Set<Trace>();
  const lost = new Map<Trace, number[]>();
  for (const trace of traces) {
    const copies = moved.filter(({ hash }) => hash === trace.hash);
    const places = indexed.has(citationName(trace)) ? [trace] : copies;
    const isOpen = places.length > 0 && places.every((each) => open.has(citationName(each)));
    const present = isOpen ? open.get(citationName(places[0]!)) : undefined;
    if (!present) withheld.add(trace);
    else if (trace.hash !== undefined && present.hash !== trace.hash) {
      const kept = new Set(sentenceHashes((await store.texts([present.id])).get(present.id) ?? ""));
      const gone = trace.sentences.filter((hash) => !kept.has(hash));
      if (trace.sentences.length === 0 || (gone.length > 0 && pendingFiles > 0)) withheld.add(trace);
      else if (gone.length > 0) lost.set(trace, gone);
    }
  }
  const hidden = lost.size > 0 ? await inPrivateNotes(workspace, new Set([...lost.values()].flat())) : new Set();
  for (const [trace, gone] of lost) if (gone.some((hash) => hidden.has(hash))) withheld.add(trace);
  return withheld;
}

/** Those of these answers that drew on a note which is private now, or of which that cannot be told. */
export async function withheldAnswers<Answer extends Drawn>(
  workspace: Workspace,
  answers: Answer[],
  catchUp: CatchUpWith,
): Promise<Set<Answer>> {
  if (answers.length === 0) return new Set();
  const stored = await readTraces(
    workspace.data,
    answers.flatMap(({ traces }) => traces ?? []),
  );
  const all = answers.map(
    ({ traces, sources }) => traces?.flatMap((id) => stored.get(id) ?? []) ?? sources.map(byPathAlone),
  );
  const withheld = await withheldTraces(workspace, [...new Set(all.flat())], catchUp);
  return new Set(
    answers.filter(
      ({ traces }, at) => traces?.some((id) => !stored.has(id)) || all[at]!.some((each) => withheld.has(each)),
    ),
  );
}
