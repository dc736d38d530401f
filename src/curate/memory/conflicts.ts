/**
 * Which earlier memories may a new one contradict? Those that speak of the same matter: whether the two really disagree
 * is for the caller to read, since "Ann leads billing" and "Bo leads billing" may both be true.
 */

import { readMemory } from "../../document/memory.ts";
import type { View } from "../../graph/notes.ts";
import { directionOf, type Likeness, notesLike } from "../../graph/similar.ts";
import { detectLanguage } from "../../language/analyse.ts";
import { calibrate, closeness } from "../../models/calibration.ts";
import { openEmbedder } from "../../models/embedder.ts";
import { checkDocuments } from "../../origins/freshness.ts";
import { CURRENT } from "../../scope/memories.ts";
import type { StoredDocument } from "../../store/documents.ts";
import type { Workspace } from "../../store/workspace.ts";
import type { MemoryMark } from "../../types.ts";
import { type ByModel, type Features, sigmoid, weightedSum, weightsOf } from "../../vectors/linear.ts";
import { CONFLICT } from "./conflicts.fitted.ts";

export type EarlierMemory = {
  collection: string;
  path: string;
  /** YYYY-MM-DD. */
  date: string;
  text: string;
  memory: MemoryMark;
};

/** `embedder` is null where only words were compared. */
export type Compared = { embedder: string | null; earlier: (Likeness & { features: Features })[] };

const MOST_CONFLICTS = 5;
/** A missed one leaves two memories that disagree, and a needless one costs a line. */
const LEAST_CHANCE = 0.1;

export function earlierMemory({ collection, path, day, memory }: StoredDocument, text: string): EarlierMemory {
  return { collection, path, date: day, text: readMemory(text)?.body ?? text, memory: memory! };
}

/** By the stored vectors of the new memory, so that no text goes to an embedder that indexing would keep it from. */
export async function compareMemories(
  workspace: Workspace,
  { store, scope, collections }: View,
  { id, text }: { id?: number; text: string },
  signal?: AbortSignal,
): Promise<Compared> {
  const stored = id === undefined ? null : await directionOf(store, id);
  const embedder = stored && (await openEmbedder(workspace, stored.embedder));
  const isUseful = embedder && (!embedder.englishOnly || detectLanguage(text) === "en");
  const range = isUseful ? await calibrate(workspace, embedder, signal) : null;
  const current = { ...scope, conditions: [...(scope.conditions ?? []), { anyOf: [CURRENT] }] };
  const alike = await notesLike({ store, scope: current, collections }, { title: "", text }, range && stored);
  const others = alike.filter(({ note }) => note.id !== id);
  const meaningOf = ({ meaning }: Likeness): number => (range && meaning !== null ? closeness(meaning, range) : 0);
  const [mostWords, mostMeaning] = [Math.max(...others.map(({ words }) => words)), Math.max(...others.map(meaningOf))];
  const earlier = others.map((each) => {
    const [words, meaning] = [each.words, meaningOf(each)];
    return {
      ...each,
      features: { words, wordsBehind: mostWords - words, meaning, meaningBehind: mostMeaning - meaning },
    };
  });
  return { embedder: range && stored!.embedder, earlier };
}

/** The likeliest first. */
export function likelyConflicts(
  { embedder, earlier }: Compared,
  table: { keyword: Features; hybrid: ByModel } = CONFLICT,
): Likeness[] {
  const weights = embedder === null ? table.keyword : weightsOf(table.hybrid, embedder);
  return earlier
    .map((each) => ({ ...each, score: sigmoid(weightedSum(weights, each.features)) }))
    .filter(({ score }) => score >= LEAST_CHANCE)
    .sort((a, b) => b.score - a.score)
    .slice(0, MOST_CONFLICTS);
}

export async function findConflicts(
  workspace: Workspace,
  view: View,
  memory: { id?: number; text: string },
  signal?: AbortSignal,
): Promise<EarlierMemory[]> {
  const likely = likelyConflicts(await compareMemories(workspace, view, memory, signal));
  const notes = likely.map(({ note }) => note);
  const verdicts = await checkDocuments(workspace, view.collections, notes);
  return likely
    .filter(({ note }) => verdicts.get(note.id) !== "changed")
    .map(({ note, text }) => earlierMemory(note, text));
}
