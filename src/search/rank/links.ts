/**
 * One step from the best hits: to the notes that they link to or name, that link to them, or that state facts about the
 * same things. Every search runs this, so the graph's code loads only once there is something to follow.
 */

import { citationName } from "../../document/citations.ts";
import { baseName, linkKeys } from "../../graph/paths.ts";
import type { Target } from "../../graph/steps.ts";
import { fold, nameKey } from "../../language/fold.ts";
import { stopLanguages } from "../../language/languages.ts";
import type { DataStore } from "../../store/data.ts";
import type { DocumentFacts, StoredPassage } from "../../store/documents.ts";
import { factKey, factTable } from "../../store/facts.ts";
import { searchTextOf } from "../../store/keys.ts";
import type { Scope, Store } from "../../store/store.ts";
import { WEIGHTS } from "../query/weights.ts";
import { type Candidate, firstPerNote, rescored } from "../retrieve/candidates.ts";

/** `strength` is from 0 to 1: a hit that points to many notes says less about each. */
export type Step = Target & { from: Candidate; strength: number };

type Source = {
  store: Store;
  scope: Scope;
  from: Candidate;
  passage: StoredPassage;
  text: string;
  facts: DocumentFacts;
};

const SOURCES = 3;
const MAX_NAME_WORDS = 7;
const MAX_STEPS = 12;
/** All of a note of up to this many passages counts as the hit; of a longer one, only the passage. */
const SHORT_NOTE = 4;
const MAX_LINKS = 100;
/** More notes than this link to a category or an index, which says nothing about any one of them. */
const MAX_BACKLINKS = 50;

/** Every run of words that starts with a capital or a digit, as names do. Scripts without capitals rely on links. */
function possibleNames(text: string): string[] {
  const names: string[] = [];
  const written = text.slice(0, 2000).match(/[A-Za-z0-9+#\u00c0-\u052f]+/g) ?? [];
  const words = fold(written.join(" ")).split(" ");
  const marked = written.map((word) => word[0] !== word[0]!.toLowerCase() || word[0]! <= "9");
  for (let first = 0; first < words.length; first++) {
    let name = "";
    for (let last = first; marked[first] && last < Math.min(words.length, first + MAX_NAME_WORDS); last++) {
      name += last > first ? ` ${words[last]}` : words[last];
      // A name may be in sentence case, but a long one ends in a capital.
      const ends = marked[last] || (last - first < 3 && stopLanguages(words[last]!).length === 0);
      if (ends && name.length >= 3 && /[^\d ]/.test(name) && stopLanguages(name).length === 0) names.push(name);
    }
  }
  return names;
}

async function named({ store, scope, from, passage, text, facts }: Source): Promise<Target[]> {
  const short = from.document.passages <= SHORT_NOTE;
  const links = facts.links.filter(({ offset }) => short || (offset >= passage.start && offset < passage.end));
  const written = new Set(links.map(({ target }) => nameKey(baseName(target))));
  const mentioned = possibleNames(short ? text : searchTextOf(passage, text)).filter((name) => !written.has(name));
  const byName = Map.groupBy(await store.documentsByName(mentioned, scope), ({ name }) => name);
  const all = [...byName.keys(), ...written];
  // "York" inside "New York" names nothing, and a name that many notes bear names none of them.
  const bearers = [...byName].flatMap(([name, notes]) =>
    notes.length > 3 || all.some((other) => other !== name && ` ${other} `.includes(` ${name} `)) ? [] : notes,
  );
  if (links.length === 0) return bearers;
  const { linkedNotes } = await import("../../graph/steps.ts");
  return [...(await linkedNotes(store, scope, from.document, links.slice(0, MAX_LINKS))), ...bearers];
}

async function linking({ store, scope, from: { document }, facts }: Source): Promise<Target[]> {
  const names = [document.path, ...facts.aliases].flatMap(linkKeys);
  const others = new Set((await store.documentsLinkingTo(names, scope)).map(({ documentId }) => documentId));
  if (others.size === 0 || others.size > MAX_BACKLINKS) return [];
  return (await import("../../graph/steps.ts")).linkingPassages(store, scope, { ...document, ...facts });
}

async function sharingFacts({ store, scope, from, passage }: Source, data: DataStore): Promise<Target[]> {
  const { collection, path } = from.document;
  const record = await factTable(data).get(factKey({ collection, path, passage: passage.publicId }));
  if (!record?.facts.length) return [];
  return (await import("../../graph/steps.ts")).passagesAbout(store, data, scope, record.facts);
}

/** Where there are too many to follow, those that the query itself found go first. */
function toSteps(from: Candidate, targets: Target[], ranked: Candidate[]): Step[] {
  const others = firstPerNote(
    targets.filter(({ documentId }) => documentId !== from.document.id),
    ({ documentId }) => documentId,
    Infinity,
  );
  if (others.length > MAX_STEPS) {
    const scores = new Map(ranked.toReversed().map(({ document, score }) => [document.id, score]));
    others.sort((a, b) => (scores.get(b.documentId) ?? 0) - (scores.get(a.documentId) ?? 0));
  }
  const strength = Math.min(1, Math.sqrt(3 / others.length));
  return others.slice(0, MAX_STEPS).map(({ documentId, passageId }) => ({ from, documentId, passageId, strength }));
}

/** `ranked` is best first. */
export async function findSteps(store: Store, ranked: Candidate[], scope: Scope, data: DataStore): Promise<Step[]> {
  const best = firstPerNote(ranked, ({ document }) => document.id, SOURCES).filter(
    ({ score }) => score >= WEIGHTS.hopSource * ranked[0]!.score,
  );
  const ids = best.map(({ document }) => document.id);
  const passages = await store.passages(best.map(({ id }) => id));
  const [texts, allFacts] = [await store.texts(ids), await store.facts(ids)];
  const steps: Step[] = [];
  for (const from of best) {
    const passage = passages.find(({ id }) => id === from.id);
    const [text, facts] = [texts.get(from.document.id), allFacts.get(from.document.id)];
    if (!passage || text === undefined || !facts) continue;
    const source: Source = { store, scope, from, passage, text, facts };
    const kinds = [await named(source), await linking(source), await sharingFacts(source, data)];
    steps.push(...kinds.flatMap((targets) => toSteps(from, targets, ranked)));
  }
  return steps;
}

/** Moves each target's passage, or else its best one, part of the way up to the hit that points to it, and never past it. */
export function linkBoost(ranked: Candidate[], steps: Step[]): Candidate[] {
  const moved = new Map<Candidate, Candidate>();
  for (const { from, documentId, passageId, strength } of steps) {
    const target =
      ranked.find(({ id }) => id === passageId) ?? ranked.find(({ document }) => document.id === documentId);
    if (!target) continue;
    const gain = WEIGHTS.hop * strength * ((ranked.find(({ id }) => id === from.id)?.score ?? 0) - target.score);
    if (target.score + gain <= (moved.get(target) ?? target).score) continue;
    const via = citationName(from.document);
    moved.set(target, { ...rescored(target, target.score + gain, { hop: gain }), via });
  }
  return ranked.map((candidate) => moved.get(candidate) ?? candidate);
}
