/** What every store derives from a document before it writes it: terms, ids, vector keys and labels. */

import { withItem } from "../document/citations.ts";
import { mailLabels } from "../document/mail.ts";
import { readMemory, STATE_FIELD } from "../document/memory.ts";
import { findSecrets, scanSecrets } from "../document/secrets/find.ts";
import { concealField, concealName, concealPart } from "../document/secrets/redact.ts";
import { analyse, detectLanguage } from "../language/analyse.ts";
import { fold, nameKey } from "../language/fold.ts";
import type { Language } from "../language/languages.ts";
import { type DocumentFacts, LEAST_REVISED, type NewDocument, type NewPassage } from "./documents.ts";
import { fieldKey, fieldTerm, fileName, isLabel, searchTextOf, shortHash, tagKey } from "./keys.ts";
import { browsingLabels, type Label } from "./labels.ts";

export type PreparedPassage = NewPassage & {
  position: number;
  publicId: string;
  vectorKey: string;
  head: string;
  body: string;
  length: number;
  language: Language;
};

/** A note's fields stand in its front matter, so this many passages carry their terms. A record is all fields. */
export const WITH_FIELDS = 2;
const LONGEST_NAME = 60;
const MOST_FIELD_TERMS = 40;

/**
 * Hashes that begin with one of `group`. A note's passages then stand together in an index of such keys, and writing them
 * touches one page of it and not one each.
 */
function groupedHasher(group: string): (text: string) => string {
  const opening = shortHash(group).slice(-3);
  return (text) => opening + shortHash(text).slice(-11);
}

/** Equal for equal inputs, which begin with the title. */
export function vectorKeyOf(input: string): string {
  return groupedHasher(input.slice(0, Math.max(0, input.indexOf("\n"))))(input);
}

/** A passage with what it is about in front. Its vectors are kept for as long as this is the same. */
export function embeddingInput(title: string, heading: string, text: string): string {
  const outer = heading === title ? "" : heading.startsWith(`${title} > `) ? heading.slice(title.length + 3) : heading;
  const body = text.replace(/^#{1,6} (.*)\n+/, (line, own) => (own === title || heading.endsWith(own) ? "" : line));
  return [title, outer, body].filter(Boolean).join("\n");
}

/** Without secrets, which a key's hash could confirm. */
export function vectorInput(
  title: string,
  passage: Pick<NewPassage, "start" | "end" | "heading" | "searchText">,
  text: string,
): string {
  const body = concealPart(searchTextOf(passage, text), text, passage);
  return embeddingInput(concealName(title, text), concealName(passage.heading, text), body);
}

/** Those that stand in `body`; without it, the first of each field. */
function fieldTerms(fields: NewDocument["fields"], language: Language, body?: string): string {
  const terms = new Set<string>();
  for (const [field, values] of Object.entries(fields)) {
    const own = analyse(values.join("\n"), language).terms.split(" ").filter(Boolean);
    for (const term of body ? own.filter((each) => body.includes(` ${each} `)) : own.slice(0, MOST_FIELD_TERMS))
      terms.add(`${fieldTerm(field, term)} `);
  }
  return [...terms].join("");
}

/** What a passage's id is made from. An agent is given the id, and could try every PIN against a hash. */
export function identityOf(text: string, passage: NewPassage): string {
  return concealPart(text.slice(passage.start, passage.end), text, passage);
}

/** Passages of one identity are numbered in order, so of these all or none must have an id among the `known`. */
export function publicIdsOf(document: NewDocument, known: (string | undefined)[] = []): string[] {
  const { collection, path, item, text, passages } = document;
  const place = withItem(path, item);
  const [hash, seen] = [groupedHasher(place), new Map<string, number>()];
  return passages.map((passage, at) => {
    if (known[at]) return known[at];
    const identity = `${collection}\0${place}\0${identityOf(text, passage)}`;
    const first = hash(identity);
    const repeats = seen.get(first) ?? 0;
    seen.set(first, repeats + 1);
    return repeats ? hash(`${identity}\0${repeats}`) : first;
  });
}

export function passagePreparer(document: NewDocument): (position: number, publicId: string) => PreparedPassage {
  let detected: Language | undefined;
  const language = (): Language => (detected ??= detectLanguage(document.text));
  const path = document.origin === "record" ? "" : document.path.replace(/(?<=.)\.\w{1,8}$/, "");
  const namesItself = nameKey(fileName(document.path)) === nameKey(document.title);
  const names = [document.title, ...document.aliases, namesItself ? path.replace(/[^/]*$/, "") : path];
  const heads = new Map<string, string>();
  return (position, publicId) => {
    const passage = document.passages[position]!;
    const hasFields =
      (position < WITH_FIELDS || document.origin === "record") && Object.keys(document.fields).length > 0;
    const body = analyse(searchTextOf(passage, document.text), language);
    // `from:ann roof` must find the last passage of Ann's mail too, and `chat:ops` a day that does not say "ops".
    const isOfAll = document.mail ? position > 0 : document.item !== undefined;
    return {
      ...passage,
      position,
      publicId,
      vectorKey: vectorKeyOf(vectorInput(document.title, passage, document.text)),
      head:
        heads.getOrInsertComputed(`${body.language} ${passage.heading}`, () => {
          const headings = passage.heading.split(" > ").filter((heading) => heading !== document.title);
          return analyse([...names, ...headings].join("\n").replaceAll("/", " "), body.language).terms;
        }) + (isOfAll || hasFields ? fieldTerms(document.fields, body.language, isOfAll ? undefined : body.terms) : ""),
      body: body.terms,
      length: body.length,
      language: body.language,
    };
  };
}

export function preparePassages(document: NewDocument): PreparedPassage[] {
  const prepare = passagePreparer(document);
  return publicIdsOf(document).map((publicId, position) => prepare(position, publicId));
}

/** Only a Markdown file can be a memory: an upload or a mail must not pass for what the user said. */
function memoryLabels({ origin, path, fields, text }: NewDocument): Label[] {
  const mayBe = origin === "file" && /\.md$/i.test(path) && Object.hasOwn(fields, STATE_FIELD);
  const mark = mayBe && readMemory(text)?.mark;
  return mark ? [{ kind: "memory", value: [mark.state, mark.by, mark.agent ?? []].flat().join(" ") }] : [];
}

/** `secrets` for a document that has any, and `secret in NAME` for each field that does. */
function secretLabels({ title, text, fields, passages }: NewDocument): string[] {
  // First, since a long field would take the place of the text that `findSecrets` remembers.
  const isInText = findSecrets(text).length > 0;
  const hide = (part: string): string => concealName(part, text);
  const names = Object.keys(fields).filter((name) =>
    fields[name]!.some((value) => concealField(name, value, hide) !== value),
  );
  const heads = (): string => [title, ...new Set(passages.map(({ heading }) => heading))].join("\n");
  if (names.length === 0 && !isInText && findSecrets(heads()).length === 0) return [];
  return ["secrets", ...names.map((name) => `secret in ${fold(name)}`)];
}

function labelsOf(document: NewDocument): Label[] {
  const labels = new Map<string, Label>();
  const add = (kind: Label["kind"], value: string): void => {
    if (isLabel(value)) labels.set(`${kind} ${value}`, { kind, value });
  };
  // No note mentions another by a title as long as a sentence.
  const title = document.title.length <= LONGEST_NAME ? [document.title] : [];
  for (const name of title.concat(document.item ? [] : fileName(document.path), document.aliases)) {
    add("name", nameKey(name));
    // "Mercury (planet)" is called "Mercury" by the notes that mention it.
    if (name.endsWith(")")) add("name", nameKey(name.replace(/ \([^()]*\)$/, "")));
  }
  for (const { target } of document.links) add("link", nameKey(target.slice(target.lastIndexOf("/") + 1)));
  for (const tag of document.tags) add("tag", tagKey(tag));
  for (const mark of document.marks ?? []) add("mark", tagKey(mark));
  for (const [name, values] of Object.entries(document.fields))
    for (const value of values) add("field", fieldKey(name, value));
  // `Pia Holt <pia@example.com>` is found by either half.
  for (const name of document.mail ? ["from", "to", "cc"] : document.item ? ["organiser", "attendees"] : [])
    for (const value of document.fields[name] ?? [])
      for (const half of value.split(/ <|>$/)) if (half) add("field", fieldKey(name, half));
  for (const value of secretLabels(document)) add("has", value);
  if (document.item && document.unread) add("has", "unread");
  for (const value of document.mail ? mailLabels(document.mail) : []) add("mail", value);
  const days = new Set(document.passages.map(({ date }) => date));
  const entries = [...days].flatMap((day): Label[] =>
    day && day !== document.date ? [{ kind: "entry", value: day }] : [],
  );
  return [...labels.values()].concat(entries, browsingLabels(document), memoryLabels(document));
}

/** `passages` are those that have to be written. */
export type Prepared = { document: NewDocument; passages: PreparedPassage[]; facts: DocumentFacts; labels: Label[] };

export function prepare(document: NewDocument, passages = preparePassages(document)): Prepared {
  const { text, aliases, tags, fields, links, marks, mail, unread } = document;
  // Before the labels, whose searches take the place of the text that `scanSecrets` remembers.
  const scan = text.length >= LEAST_REVISED ? scanSecrets(text) : undefined;
  const facts = { aliases, tags, fields, links, marks, mail, unread, scan };
  return { document, passages, facts, labels: labelsOf(document) };
}
