/** One step from the best hits to the notes that they link to or name. */
import { searchTextOf } from "../store/prepare.ts";
import type { Scope, Store } from "../store/store.ts";
import { nameKey } from "../text/fold.ts";
import { stopLanguages } from "../text/languages.ts";
import { type Candidate, firstPerNote } from "./candidates.ts";
import { WEIGHTS } from "./weights.ts";

/** `strength` is from 0 to 1: a hit that points to many notes says less about each. */
export type Step = { from: Candidate; documentId: number; strength: number };

const SOURCES = 3;
const MAX_NAME_WORDS = 7;
const MAX_STEPS = 12;

/** Every run of words that starts with a capital or a digit, as names do. Scripts without capitals rely on links. */
function possibleNames(text: string): string[] {
  const names: string[] = [];
  for (const start of text.slice(0, 2000).matchAll(/(?<![\w\u00c0-\u052f])[A-Z0-9\u00c0-\u00de\u0100-\u042f]/g)) {
    const words = nameKey(text.slice(start.index, start.index + 80).split(/[;\n]/)[0]!).split(" ", MAX_NAME_WORDS);
    for (let count = 1; count <= words.length; count++) {
      const name = words.slice(0, count).join(" ");
      if (name.length >= 3 && !/^[\d ]+$/.test(name) && stopLanguages(name).length === 0) names.push(name);
    }
  }
  return names;
}

async function stepsFrom(store: Store, from: Candidate, scope: Scope): Promise<Step[]> {
  const id = from.document.id;
  const [[passage], texts, facts] = [await store.passages([from.id]), await store.texts([id]), await store.facts([id])];
  if (!passage || !texts.has(id)) return [];
  const short = from.document.passages <= 4;
  const links = (facts.get(id)?.links ?? []).filter(
    ({ offset }) => short || (offset >= passage.start && offset < passage.end),
  );
  const linked = new Set(links.map(({ target }) => nameKey(target.slice(target.lastIndexOf("/") + 1))));
  const mentioned = possibleNames(short ? texts.get(id)! : searchTextOf(passage, texts.get(id)!));
  const found = await store.documentsByName([...linked, ...mentioned], scope);
  const byName = Map.groupBy(found, ({ name }) => name);
  // "York" inside "New York" names nothing, and a name that many notes bear names none of them.
  const names = [...byName.keys()].filter(
    (name) =>
      linked.has(name) || ![...byName.keys()].some((other) => other !== name && ` ${other} `.includes(` ${name} `)),
  );
  const targets = names.flatMap((name) => (byName.get(name)!.length <= 3 ? byName.get(name)! : []));
  const others = [...new Set(targets.map(({ documentId }) => documentId))].filter((other) => other !== id);
  const strength = Math.min(1, Math.sqrt(3 / others.length));
  return others.slice(0, MAX_STEPS).map((documentId) => ({ from, documentId, strength }));
}

/** `ranked` is best first. */
export async function findSteps(store: Store, ranked: Candidate[], scope: Scope): Promise<Step[]> {
  const sources = firstPerNote(ranked, ({ document }) => document.id, SOURCES);
  const steps: Step[] = [];
  for (const source of sources) {
    if (source.score >= WEIGHTS.hopSource * ranked[0]!.score) steps.push(...(await stepsFrom(store, source, scope)));
  }
  return steps;
}

/** Moves each target's best passage part of the way up to the hit that points to it, and never past it. */
export function takeSteps(ranked: Candidate[], steps: Step[]): void {
  const before = new Map(ranked.map((candidate) => [candidate.id, candidate.score]));
  for (const { from, documentId, strength } of steps) {
    const target = ranked.find(({ document }) => document.id === documentId);
    if (!target) continue;
    const own = before.get(target.id)!;
    const gain = WEIGHTS.hop * strength * ((before.get(from.id) ?? 0) - own);
    if (own + gain <= target.score) continue;
    target.score = own + gain;
    target.signals.hop = gain;
    target.via = `${from.document.collection}/${from.document.path}`;
  }
}
