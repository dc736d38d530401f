/** Which note does a user mean by a name? */
import { citationName } from "../document/citations.ts";
import { BrainError } from "../errors.ts";
import { findDate } from "../language/dates.ts";
import { fold, nameKey } from "../language/fold.ts";
import { findNote } from "../scope/find-note.ts";
import { blockIds, pageName } from "../store/labels.ts";
import { byPath, type Note, notesAmong, type View, withFacts } from "./notes.ts";
import { baseName, stemOf } from "./paths.ts";

const MOST_CANDIDATES = 20;
/** Longer titles have no label in the index. */
const LONG_TITLE = 60;
const WRITTEN_DAY =
  /^(?:\p{L}+, )?(?:\p{L}+\.? \d\d?(?:st|nd|rd|th)?,? \d{4}|\d\d?(?:st|nd|rd|th)? \p{L}+,? \d{4}|\d{4}([-_/.])\d\d\1\d\d)$/u;

/** The day of a name that is nothing but a date. Logseq calls `journals/2024_03_15.md` "Mar 15th, 2024". */
function journalDay(name: string): string | null {
  return WRITTEN_DAY.test(name) ? findDate(name) : null;
}

/** The form under which a name meets `otherKeys` and the index's names. */
export function looseKey(name: string): string {
  return nameKey(journalDay(name) ?? name);
}

/** "Mercury (planet)" also goes by "Mercury". */
function looseKeys(name: string): string[] {
  return [name, name.replace(/ \([^()]*\)$/, "")].map(nameKey);
}

export type Named = Pick<Note, "path"> & Partial<Pick<Note, "title" | "aliases" | "fields">>;

/**
 * What else a link may call a note. In Obsidian a title is no address, so only the pages and journals of a Logseq
 * graph go by all that `noteNamed` takes. `place` is the note's path in its vault.
 */
export function otherKeys({ path, title = "", aliases = [], fields }: Named, place: string): string[] {
  const isLogseq = /(?:^|\/)(?:pages|journals)\/[^/]+$/.test(place);
  const names = isLogseq ? [pageName(path), title, ...aliases] : /___|%|\.org$/.test(path) ? [pageName(path)] : [];
  return [...names.flatMap(looseKeys), ...blockIds(fields).map(nameKey)].filter(Boolean);
}

/** What links to a note may have for their target, beside its path and its aliases. */
export function otherNames({ path, title, fields }: Note): string[] {
  const day = journalDay(pageName(path));
  const [long, date] = day
    ? [new Date(day).toLocaleString("en", { month: "long", timeZone: "UTC" }), Number(day.slice(8))]
    : [];
  const days = [long ?? [], long?.slice(0, 3) ?? []]
    .flat()
    .flatMap((month) =>
      ["", "st", "nd", "rd", "th"].flatMap((end) => [`${month} ${date}${end}`, `${date}${end} ${month}`]),
    );
  return [pageName(path), title, ...blockIds(fields), ...days.map((each) => `${each} ${day!.slice(0, 4)}`)].filter(
    (name) => nameKey(baseName(name)) !== "",
  );
}

/** The notes that have a Logseq or Org block of this id. */
export async function notesWithBlock(view: View, id: string): Promise<Note[]> {
  return notesAmong(view, await view.store.documentsByName([nameKey(id)], view.scope));
}

/** The best matches by file name, else by title, else by alias, else by any of them without regard to punctuation. */
async function candidates(view: View, name: string): Promise<Note[]> {
  const { store, scope } = view;
  const [key, wanted] = [looseKey(name), fold(name.replace(/\.md$/i, ""))];
  const named = await notesAmong(view, await store.documentsByName([key, nameKey(baseName(name))], scope));
  if (named.length === 0 && name.length > LONG_TITLE) {
    return withFacts(
      store,
      (await store.documents(scope)).filter(({ title }) => nameKey(title) === key),
    );
  }
  const isFile = (note: Note): boolean => `/${fold(stemOf(citationName(note)))}`.endsWith(`/${wanted}`);
  if (/\.md$/i.test(name)) return named.filter((note) => isFile(note) && /\.md$/i.test(note.path));
  const isAlike = (each: string): boolean => looseKeys(each).includes(key);
  const tests: ((note: Note) => boolean)[] = [
    isFile,
    ({ title }) => fold(title) === wanted,
    ({ aliases }) => aliases.some((alias) => fold(alias) === wanted),
    ({ path }) => [stemOf(baseName(path)), pageName(path)].map(nameKey).includes(key),
    ({ path, title, aliases }) => [stemOf(baseName(path)), title, ...aliases].some(isAlike),
  ];
  return tests.map((test) => named.filter(test)).find((some) => some.length > 0) ?? [];
}

/** The one note of this path, end of a path, file name, title or alias. Several of them are an error that lists them. */
export async function noteNamed(view: View, name: string): Promise<Note | null> {
  const { store, scope, collections } = view;
  const exact =
    (await findNote(store, name, scope, collections)) ?? (await findNote(store, `${name}.md`, scope, collections));
  const found = exact ? await withFacts(store, [exact]) : (await candidates(view, name)).sort(byPath);
  if (found.length <= 1) return found[0] ?? null;
  const paths = found.slice(0, MOST_CANDIDATES).map(citationName);
  throw new BrainError("ambiguous-path", {
    message: `"${name}" names ${found.length} notes: ${paths.join(", ")}${found.length > paths.length ? ", …" : ""}.`,
    fix: `name one by its path, such as ${JSON.stringify(paths[0])}`,
  });
}
