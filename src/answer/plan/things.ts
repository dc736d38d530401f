/** What a question counts or lists, and whether that is a kind of note, as "recipes" are where a folder is called so. */

import { dirname } from "node:path/posix";
import { groupsIn } from "../../language/all.ts";
import { analyse } from "../../language/analyse.ts";
import { hasCue } from "../../language/cues.ts";
import { fold } from "../../language/fold.ts";
import { dataOf } from "../../language/languages.ts";
import { matchWhole } from "../../language/wording.ts";
import type { QueryWord } from "../../search/search.ts";
import type { StoredDocument } from "../../store/documents.ts";
import { fieldKey } from "../../store/keys.ts";
import { startingWith } from "../../store/labels.ts";
import type { Scope, Store } from "../../store/store.ts";
import { MOST_PASSAGES, placesAt } from "../../timeline/entries.ts";
import { subjectWords } from "./subject.ts";
import { isSubject, type Wording } from "./wording.ts";

export type Things = {
  /** As typed. */
  words: string[];
  /** What the notes are called. Empty where they go by their format. */
  name: string;
  /** They are said to mention something, which only notes do, whatever they are called. */
  mention: boolean;
  /** The notes that are called so. */
  notes: StoredDocument[];
  /** The question says nothing else of them, so no passage need match it. */
  isBare: boolean;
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

/** "PDFs" or "PDF files". */
async function filesOfFormat(
  store: Store,
  scope: Scope,
  noun: QueryWord[],
  { language }: Wording,
): Promise<StoredDocument[]> {
  const [first, ...rest] = noun as [QueryWord, ...QueryWord[]];
  const isFormat =
    rest.length > 0
      ? rest.every(({ folded }) => hasCue("files", folded, language))
      : /^(?:[A-Z\d]+s|pdfs)\W*$/.test(first.typed);
  if (!isFormat || !/^[a-z\d]+$/.test(first.folded)) return [];
  const format = rest.length > 0 ? first.folded : first.folded.slice(0, -1);
  const extension = `.${format === "markdown" ? "md" : format}`;
  const ofFormat = { paths: [`**/*${extension}`, `**/*${extension.toUpperCase()}`], within: scope };
  const notes = await store.documents(ofFormat, { limit: MOST_PASSAGES });
  // The messages of a mailbox are no files.
  return notes.length < MOST_PASSAGES && notes.every(({ item }) => !item) ? notes : [];
}

function says({ language }: Wording, cue: "files" | "folder" | "kept", word: string): boolean {
  return hasCue(cue, fold(word), language);
}

/** That the things were saved goes without saying. */
function saidOf(wording: Wording): string[] {
  return subjectWords(wording, wording.cues.count ? "count" : "list", wording.time).filter(
    (word) => !says(wording, "kept", word),
  );
}

/** "How many files have I stored" counts all the notes. "How many documents does the visa need" does not. */
export function isOfAllFiles(wording: Wording): boolean {
  const left = saidOf(wording);
  const isNamed = left.length > 0 || wording.cues.records !== undefined;
  return Boolean(wording.cues.count) && isNamed && left.every((word) => says(wording, "files", word));
}

/** "The documents in the tax folder". */
async function filesInFolder(store: Store, scope: Scope, wording: Wording): Promise<Things | null> {
  const words = saidOf(wording);
  const name = words.filter((word) => !says(wording, "files", word) && !says(wording, "folder", word));
  if (!words.some((word) => says(wording, "folder", word))) return null;
  const noun = wording.words.filter(({ typed, kind }) => kind === "word" && name.includes(typed));
  const notes = await notesCalled(store, scope, noun, wording);
  return notes.length > 0 ? { words, name: name.join(" "), mention: false, notes, isBare: true } : null;
}

/** Null where the things are no notes. */
export async function thingsOf(store: Store, scope: Scope, wording: Wording): Promise<Things | null> {
  const noun = nounOf(wording);
  if (noun.length === 0) return null;
  const filed = says(wording, "files", noun[0]!.folded) ? await filesInFolder(store, scope, wording) : null;
  if (filed) return filed;
  const [next, ...rest] = wording.words.slice(wording.words.indexOf(noun.at(-1)!) + 1);
  const said = wording.cues.mention ?? [];
  const mention =
    said.includes(next?.folded ?? "") && rest.some((word) => isSubject(word) && !said.includes(word.folded));
  const files = await filesOfFormat(store, scope, noun, wording);
  const notes = files.length > 0 ? files : await notesCalled(store, scope, noun, wording);
  const words = noun.map(({ typed }) => typed);
  const isBare = notes.length > 0 && saidOf(wording).every((word) => words.includes(word));
  return mention || notes.length > 0
    ? { words, name: files.length > 0 ? "" : words.join(" "), mention, notes, isBare }
    : null;
}
