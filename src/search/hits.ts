/** Turns ranked candidates into hits, each checked against its file. */

import type { Block } from "../document/blocks.ts";
import { memoryField } from "../document/memory-mark.ts";
import { checkDocuments, isUnchecked } from "../origins/freshness.ts";
import type { Collection } from "../store/collections.ts";
import type { StoredDocument, StoredPassage } from "../store/documents.ts";
import type { Scope } from "../store/store.ts";
import type { Workspace } from "../store/workspace.ts";
import type { Explanation, Hit } from "../types.ts";
import type { Ranking } from "./rank/rank.ts";
import type { Candidate } from "./retrieve/candidates.ts";

/** What it takes to make a hit of a passage. */
export type Located = Pick<Candidate, "id" | "document" | "score">;

/** A hit with what lies behind it, for the answer to widen. A note that waits to be indexed again has the blocks of its `revision`. */
export type Found<C = Candidate> = {
  hit: Hit;
  candidate: C;
  passage: StoredPassage;
  noteText: string;
  revision?: Block[];
};

/** Lets a preview find a hit's blocks without looking it up again. */
export const indexedPassages = new WeakMap<Hit, StoredPassage>();

export function rounded(value: number): number {
  return Math.round(value * 10_000) / 10_000;
}

export function explanation({ id, signals, via }: Candidate, { lists }: Ranking): Explanation {
  const ranks = lists.map(({ name, ids }) => [name, ids.indexOf(id)] as const).filter(([, place]) => place >= 0);
  const values = Object.entries(signals).map(([name, value]) => [name, rounded(value)]);
  return { ranks: Object.fromEntries(ranks), signals: Object.fromEntries(values), ...(via ? { via } : {}) };
}

export function hitOf(document: StoredDocument, passage: StoredPassage, noteText: string, score: number): Hit {
  const { collection, path, item, title } = document;
  const { publicId: id, heading, startLine, endLine, page, date } = passage;
  const text = noteText.slice(passage.start, passage.end);
  return {
    id,
    collection,
    path,
    ...(item && { item }),
    title,
    heading,
    startLine,
    endLine,
    page,
    date,
    score,
    text,
    ...memoryField(document),
  };
}

type Batch<C> = {
  batch: C[];
  verdicts: Awaited<ReturnType<typeof checkDocuments>>;
  texts: Map<number, string>;
  passages: Map<number, StoredPassage>;
};

/** A passage may outlast its document, when a large note is indexed again meanwhile. Its candidate then gets the new one. */
async function readBatch<C extends Located>(
  workspace: Workspace,
  within: { collections: Collection[]; scope: Scope },
  batch: C[],
): Promise<Batch<C>> {
  const { store } = workspace;
  const documents = [...new Set(batch.map(({ document }) => document))];
  const verdicts = await checkDocuments(workspace, within.collections, documents);
  const texts = await store.texts(documents.map(({ id }) => id));
  const passages = new Map((await store.passages(batch.map(({ id }) => id))).map((each) => [each.id, each]));
  const ownerOf = ({ id, document }: C): number => passages.get(id)?.documentId ?? document.id;
  if (batch.every((each) => ownerOf(each) === each.document.id)) return { batch, verdicts, texts, passages };
  const owners = new Map((await store.documentsById(batch.map(ownerOf), within.scope)).map((each) => [each.id, each]));
  const followed = batch.flatMap((each) => {
    const document = owners.get(ownerOf(each));
    return document ? { ...each, document } : [];
  });
  return readBatch(workspace, within, followed);
}

/** The first `limit` candidates whose text still stands. Their scores are multiplied by `scale`. */
export async function toHits<C extends Located>(
  workspace: Workspace,
  within: { collections: Collection[]; scope: Scope },
  candidates: C[],
  limit: number,
  scale: number,
): Promise<{ found: Found<C>[]; outdated: number }> {
  const found: Found<C>[] = [];
  const outdated = new Set<number>();
  for (let next = 0; found.length < limit && next < candidates.length; ) {
    const wanted = candidates.slice(next, next + limit - found.length);
    next += wanted.length;
    const { batch, verdicts, texts, passages } = await readBatch(workspace, within, wanted);
    for (const candidate of batch) {
      const { id } = candidate.document;
      const isRevised = verdicts.get(id) === "changed";
      if (isRevised) outdated.add(id);
      // What has changed in a memory may be its state or its author.
      if (isRevised && candidate.document.memory) continue;
      if (!passages.has(candidate.id) || !texts.has(id)) continue;
      if (within.scope.hidePrivate && isUnchecked(workspace, candidate.document, verdicts.get(id))) {
        (await import("../privacy/open-notes.ts")).remarkOnUnchecked(workspace, candidate.document);
        continue;
      }
      const indexed = { passage: passages.get(candidate.id)!, noteText: texts.get(id)! };
      const present = isRevised
        ? await (await import("../privacy/revision.ts")).stillInFile(workspace, within, candidate.document, indexed)
        : indexed;
      if (!present) continue;
      const { passage, noteText } = present;
      const hit = hitOf(candidate.document, passage, noteText, rounded(Math.min(1, candidate.score * scale)));
      if (verdicts.get(id) === "stale") hit.stale = true;
      if (!isRevised) indexedPassages.set(hit, passage);
      found.push({ hit, candidate, ...present });
    }
  }
  return { found, outdated: outdated.size };
}

/**
 * Without the candidates that `toHits` would drop. They must go before anything is judged or chosen, or one would pass the
 * gate, and push out a copy that stands, only to be dropped.
 */
export async function standing(
  workspace: Workspace,
  within: { collections: Collection[]; scope: Scope },
  candidates: Candidate[],
): Promise<{ candidates: Candidate[]; outdated: number }> {
  const documents = [...new Set(candidates.map(({ document }) => document))];
  const verdicts = await checkDocuments(workspace, within.collections, documents);
  const isInDoubt = ({ document }: Candidate): boolean =>
    verdicts.get(document.id) === "changed" ||
    (within.scope.hidePrivate !== undefined && isUnchecked(workspace, document, verdicts.get(document.id)));
  // Note by note, since only the file that was read last is kept.
  const doubted = candidates.filter(isInDoubt).sort((a, b) => a.document.id - b.document.id);
  const { found, outdated } = await toHits(workspace, within, doubted, doubted.length, 1);
  const kept = new Set(found.map(({ candidate }) => candidate.id));
  return { candidates: candidates.filter((each) => !isInDoubt(each) || kept.has(each.id)), outdated };
}
