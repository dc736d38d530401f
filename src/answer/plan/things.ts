/** What a question counts or lists, and whether that is a kind of note, as "recipes" are where a folder is called so. */

import { dirname } from "node:path/posix";
import { groupsIn } from "../../language/all.ts";
import { analyse } from "../../language/analyse.ts";
import { dataOf } from "../../language/languages.ts";
import { matchWhole } from "../../language/wording.ts";
import type { QueryWord } from "../../search/search.ts";
import type { StoredDocument } from "../../store/documents.ts";
import { startingWith } from "../../store/labels.ts";
import { fieldKey } from "../../store/prepare.ts";
import type { Scope, Store } from "../../store/store.ts";
import { MOST_PASSAGES, placesAt } from "../../timeline/entries.ts";
import { isSubject, type Wording } from "./wording.ts";

export type Things = {
  /** As typed. */
  words: string[];
  /** They are said to mention something, which only notes do, whatever they are called. */
  mention: boolean;
  /** The notes that are called so. */
  notes: StoredDocument[];
};

/** The fields by which site generators and note apps say what a note is. */
const KIND_FIELDS = ["type", "kind", "layout"];
const LONGEST_NOUN = 3;
/** One or two titles that have a word name no kind of note. */
const LEAST_TITLES = 3;

/** The first words that could be a subject, up to the one that is counted: "blog posts" in "how many blog posts mention tea". */
function nounOf({ words, cues: { records, ...cues }, language, time }: Wording): QueryWord[] {
  const spent = new Set([...Object.values(cues).flat(), ...(time?.words.split(" ") ?? [])]);
  const isFree = (word: QueryWord): boolean => word.kind === "word" && isSubject(word) && !spent.has(word.folded);
  const start = words.findIndex((word) => isFree(word) || records?.includes(word.folded));
  const some = start < 0 ? [] : words.slice(start, start + LONGEST_NOUN);
  const plural = dataOf(language).questions?.plural;
  const end = plural ? some.findIndex(({ folded }) => matchWhole(plural, folded, "en")) : 0;
  const noun = some.slice(0, end + 1);
  const units = groupsIn(dataOf(language).periods?.units).flat();
  return noun.every((word) => isFree(word) && !units.includes(word.folded)) ? noun : [];
}

/** "Which recipes", where the plural shows that several are meant. */
export function asksWhich(wording: Wording): boolean {
  const [first, second] = wording.words;
  const isMarked = dataOf(wording.language).questions?.plural !== undefined;
  return isMarked && wording.cues.which?.[0] === first?.folded && second !== undefined && nounOf(wording)[0] === second;
}

/** By their folder, else by a field, else by their titles where they are dated, as meetings and letters are. */
async function notesCalled(store: Store, scope: Scope, noun: QueryWord[], wording: Wording): Promise<StoredDocument[]> {
  const termsOf = (text: string): string[] => analyse(text, wording.language).terms.match(/\S+/g) ?? [];
  const terms = termsOf(noun.map(({ typed }) => typed).join(" "));
  if (terms.length === 0) return [];
  const hasAll = (name: string): boolean => terms.every((term) => termsOf(name).includes(term));
  // A folder of "travel policies" has policies, and no travels.
  const isCalled = (name: string): boolean =>
    hasAll(name) && name.split("/").some((part) => termsOf(part).at(-1) === terms.at(-1));
  const of = terms.map((term) => ({ type: "terms" as const, terms: [term], titleOnly: true }));
  const ids = await store.match({ type: "all", of }, scope, MOST_PASSAGES);
  if (ids.length === MOST_PASSAGES) return [];
  const named = [...new Set((await placesAt(store, ids, scope)).map(({ document }) => document))];
  const filed = [...Map.groupBy(named, ({ path }) => dirname(path))].flatMap(([name, own]) =>
    isCalled(name) ? own : [],
  );
  if (filed.length > 0) return filed;
  const marked = new Set<number>();
  for (const field of KIND_FIELDS) {
    const labels = await store.labels(startingWith("field", fieldKey(field, noun[0]!.folded.slice(0, 3))), scope);
    for (const { value, documentId } of labels) if (isCalled(value.slice(field.length + 1))) marked.add(documentId);
  }
  if (marked.size > 0) return store.documentsById([...marked], scope);
  const titled = named.filter(({ title, date }) => date && hasAll(title));
  const isCommon = noun.some(({ folded }) => wording.cues.records?.includes(folded));
  return titled.length >= LEAST_TITLES && !isCommon ? titled : [];
}

/** Null where the things are no notes. */
export async function thingsOf(store: Store, scope: Scope, wording: Wording): Promise<Things | null> {
  const noun = nounOf(wording);
  if (noun.length === 0) return null;
  const [next, ...rest] = wording.words.slice(wording.words.indexOf(noun.at(-1)!) + 1);
  const said = wording.cues.mention ?? [];
  const mention =
    said.includes(next?.folded ?? "") && rest.some((word) => isSubject(word) && !said.includes(word.folded));
  const notes = await notesCalled(store, scope, noun, wording);
  return mention || notes.length > 0 ? { words: noun.map(({ typed }) => typed), mention, notes } : null;
}
