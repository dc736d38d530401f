/** The folders of the collections: how much each contains, what it is about, and what the user says it is for. */
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { readFrontMatter } from "../document/front-matter.ts";
import { BrainError, usageError } from "../errors.ts";
import { folderOf } from "../graph/paths.ts";
import { type GraphOptions, openView } from "../graph/view.ts";
import { detectLanguage } from "../language/analyse.ts";
import { fold } from "../language/fold.ts";
import { type Language, stopLanguages } from "../language/languages.ts";
import { stem } from "../language/stem.ts";
import { runs, tokenize } from "../language/tokenize.ts";
import { type Collection, findCollections } from "../store/collections.ts";
import type { StoredDocument } from "../store/documents.ts";
import type { Store } from "../store/store.ts";
import type { Workspace } from "../store/workspace.ts";
import { allDescriptions, type Description, descriptionTable, type Place, placeKey } from "./descriptions.ts";

/** `notes` and `passages` count what is in the folder itself. `gone`: it has a description but is no longer there. */
export type MappedFolder = Description & { notes: number; passages: number; topics: string[]; gone: boolean };

/** Of a large folder, this many notes are read, evenly spread, and of each its opening. */
const SAMPLE = 100;
const OPENING = 2000;
const TOPICS = 5;
const MENTION = 0.2;

/** A word as written, and the number of its stem. */
type Word = { spelling: string; root: number };

/** For each stem, how much a note or a folder is about it, from 0 to 1, and its shortest spelling. */
type Usage = Map<number, { share: number; word: Word }>;

/** A folder's `Usage` in a tenth of the memory, since that of every folder is kept until the last has been read. */
type PackedUsage = { words: Word[]; shares: Float32Array };

/** Stems each distinct word once. Null is a word that makes no topic. */
function lexicon(): (spelling: string, language: Language) => Word | null {
  const roots = new Map<string, number>();
  const words = new Map<Language, Map<string, Word | null>>();
  return (written, language) => {
    const known = words.getOrInsertComputed(language, () => new Map());
    const found = known.get(written);
    if (found !== undefined) return found;
    // A slice keeps its whole text alive, so what is remembered is made from a copy.
    const spelling = ` ${written}`.slice(1);
    const word = isTopic(spelling, language)
      ? { spelling, root: roots.getOrInsert(stem(fold(spelling), language), roots.size) }
      : null;
    known.set(spelling, word);
    return word;
  };
}

type Lexicon = ReturnType<typeof lexicon>;

function add(usage: Usage, word: Word, share: number): void {
  const known = usage.getOrInsert(word.root, { share: 0, word });
  known.share = Math.min(1, known.share + share);
  if (word.spelling.length < known.word.spelling.length) known.word = word;
}

function isSpaced(word: string): boolean {
  return word.charCodeAt(0) < 0xe00;
}

function isTopic(word: string, language: Language): boolean {
  return (
    !/[\d'’.]/.test(word) && word.length >= (isSpaced(word) ? 3 : 2) && !stopLanguages(fold(word)).includes(language)
  );
}

function wordsOf(text: string): string[] {
  return runs(text.replace(/https?:\/\/\S+|!\[\[[^[\]]*\]\]/g, "")).flatMap((run) =>
    isSpaced(run) ? run.toLowerCase().split("/") : tokenize(run).words,
  );
}

/** A note is about the words of its title and fields, and about others as far as it repeats them. */
function usageOf(title: string, text: string, lookUp: Lexicon): Usage {
  const matter = readFrontMatter(text);
  const body = text.slice(matter.end, matter.end + OPENING);
  const language = detectLanguage(body);
  const usage: Usage = new Map();
  const values = matter.entries
    .flatMap(({ values }) => values)
    .filter((value) => !/^(?:true|false|null)$/i.test(value));
  const labels = [title, ...values].join("\n");
  for (const [part, share] of [
    [labels, 1],
    [body, MENTION],
  ] as const) {
    for (const written of wordsOf(part)) {
      const word = lookUp(written, language);
      if (word) add(usage, word, share);
    }
  }
  return usage;
}

async function usageIn(store: Store, documents: StoredDocument[], lookUp: Lexicon): Promise<PackedUsage> {
  const sample = documents.filter((_, at) => at % Math.ceil(documents.length / SAMPLE) === 0);
  const usage: Usage = new Map();
  for (const { id, title } of sample) {
    const text = (await store.texts([id])).get(id) ?? "";
    for (const { share, word } of usageOf(title, text, lookUp).values()) add(usage, word, share / sample.length);
  }
  const all = [...usage.values()];
  return { words: all.map(({ word }) => word), shares: Float32Array.from(all, ({ share }) => share) };
}

/** Words that many of a folder's notes are about, and few of the other folders'. */
function topicsOf(usages: PackedUsage[]): string[][] {
  const spread = new Map<number, number>();
  for (const { words, shares } of usages) {
    for (const [at, { root }] of words.entries()) spread.set(root, (spread.get(root) ?? 0) + shares[at]!);
  }
  return usages.map(({ words, shares }) =>
    words
      .map((word, at) => ({ word, score: shares[at]! * Math.sqrt(shares[at]! / spread.get(word.root)!) }))
      .sort((a, b) => b.score - a.score)
      .slice(0, TOPICS)
      .map(({ word }) => word.spelling),
  );
}

/** A collection that cannot be reached, as on a drive that is not mounted, has lost no folder. */
function isGone({ collection, folder }: Place, all: Collection[]): boolean {
  const owner = all.find(({ name }) => name === collection);
  if (!owner?.root) return true;
  return existsSync(owner.root) && readdirSync(owner.root).length > 0 && !existsSync(join(owner.root, folder));
}

export async function mapFolders(
  workspace: Workspace,
  options: Pick<GraphOptions, "collections" | "signal"> = {},
): Promise<{ folders: MappedFolder[] }> {
  const { store, scope, collections } = await openView(workspace, options);
  const placeOf = ({ collection, path }: StoredDocument): Place => ({ collection, folder: folderOf(path) });
  const groups = [...Map.groupBy(await store.documents(scope), (each) => placeKey(placeOf(each))).values()];
  const lookUp = lexicon();
  const usages: PackedUsage[] = [];
  for (const documents of groups) usages.push(await usageIn(store, documents, lookUp));
  const topics = topicsOf(usages);
  const folders = new Map<string, MappedFolder>();
  for (const [at, documents] of groups.entries()) {
    const place = placeOf(documents[0]!);
    const passages = documents.reduce((sum, each) => sum + each.passages, 0);
    folders.set(placeKey(place), {
      ...place,
      description: "",
      notes: documents.length,
      passages,
      topics: topics[at]!,
      gone: false,
    });
  }
  for (const described of await allDescriptions(workspace.data)) {
    if (options.collections && !collections.some(({ name }) => name === described.collection)) continue;
    const counts = folders.get(placeKey(described)) ?? {
      notes: 0,
      passages: 0,
      topics: [],
      gone: isGone(described, collections),
    };
    folders.set(placeKey(described), { ...counts, ...described });
  }
  return { folders: [...folders].sort(([a], [b]) => (`${a}/` < `${b}/` ? -1 : 1)).map(([, folder]) => folder) };
}

/** `reference` is `collection/folder`, or a folder that only one collection has. An empty description is dropped. */
export async function describeFolder(
  { data }: Workspace,
  reference: string,
  text: string,
  collections?: string[],
): Promise<Description> {
  const all = (await findCollections(data, collections)).filter(({ kind }) => kind === "folder");
  const parts = reference.split("/").filter((part) => part !== "" && part !== ".");
  const isFolder = ({ root }: Collection, folder: string[]): boolean =>
    !folder.some((part) => part.startsWith(".")) &&
    existsSync(join(root!, ...folder)) &&
    statSync(join(root!, ...folder)).isDirectory();
  const whole = all.filter((each) => each.name === parts[0] && isFolder(each, parts.slice(1)));
  const owners = whole.length > 0 ? whole : all.filter((each) => isFolder(each, parts));
  if (owners.length === 0)
    throw new BrainError("not-found", { message: `No collection has a folder "${reference}".`, fix: "brain map" });
  if (owners.length > 1)
    throw usageError(
      `Several collections have "${reference}". Put one's name in front, as in ${owners[0]!.name}/${reference}.`,
    );
  const place = { collection: owners[0]!.name, folder: parts.slice(whole.length).join("/") };
  const described = { ...place, description: text.replace(/\s+/g, " ").trim() };
  await descriptionTable(data).update(placeKey(place), () => (described.description ? described : null));
  return described;
}

/** Drops the descriptions of folders that are gone, and returns them. */
export async function repairMap({ data }: Workspace, collections?: string[]): Promise<Description[]> {
  const all = await findCollections(data, collections);
  const described = (await allDescriptions(data)).filter(({ collection }) => collections?.includes(collection) ?? true);
  const dropped = described.filter((each) => isGone(each, all));
  for (const each of dropped) await descriptionTable(data).delete(placeKey(each));
  return dropped;
}
