/** Which note does a text name as its subject? Likeness is no evidence: "Maria is allergic" is very like a note on Anna. */

import { parseNote } from "../document/note.ts";
import type { Note } from "../graph/notes.ts";
import { contentTerms, type Likeness } from "../graph/similar.ts";
import { detectLanguage } from "../language/analyse.ts";
import { nameKey } from "../language/fold.ts";
import { isRecordOfDay } from "./folders.ts";
import { tagSentences, type Word } from "./grammar.ts";
import { namesAnother, type Subject, spellingsOf } from "./other-subjects.ts";

/** "Git tips" is a note on git. */
const TIPS = /\b(?:tips?|tricks?|cheat ?sheets?|how ?tos?|snippets?|commands)\b/gi;
const KIND_OF_NOTE = /\b(?:notes?|guide|reference|log)$|^project\b/gi;

/** Each name as its terms. A file's name counts only where it is the title: `insurance.md` may be "Car insurance". */
function namesOf({ title, aliases }: Note): string[][] {
  const names = [title, ...aliases].map((name) => name.replaceAll("_", " "));
  return [...names, ...names.map((name) => name.replace(TIPS, "").replace(KIND_OF_NOTE, ""))]
    .map((name) => contentTerms(name.replaceAll("-", " ")))
    .filter((terms) => terms.length > 0);
}

function spaced(terms: string[]): string {
  return ` ${terms.join(" ")} `;
}

/** The notes whose name the text contains. "Car insurance" does not name a note on the car too. */
function namedNotes(text: string, notes: Note[]): Note[] {
  const terms = spaced(contentTerms(text.replaceAll("-", " ")));
  const named = notes.flatMap((note) => {
    const names = isRecordOfDay(note) ? [] : namesOf(note).map(spaced);
    const [name] = names.filter((each) => terms.includes(each)).sort((a, b) => b.length - a.length);
    return name ? { note, name } : [];
  });
  const isWithin = (name: string, longer: string): boolean =>
    longer !== name && longer.includes(name) && !terms.replaceAll(longer, " ").includes(name);
  return named.flatMap(({ note, name }) => (named.some((other) => isWithin(name, other.name)) ? [] : note));
}

/** A note called "Allergies" that begins "Jonas is…" is about those of Jonas. */
async function ownerOf(text: string, names: string[][]): Promise<string[]> {
  const first = parseNote(text).blocks.find(({ kind }) => kind === "paragraph" || kind === "item");
  const [[word] = []] = await tagSentences(first ? text.slice(first.textStart, first.textEnd).slice(0, 200) : "");
  const isOwner = (each: Word): boolean => each.is("Person") || /['’]s$/.test(each.text);
  return word && isOwner(word) && !word.is("Pronoun") ? word.terms.filter((term) => !names.flat().includes(term)) : [];
}

function genderOf(text: string): Subject["gender"] {
  const [he, she] = [/\b(?:he|his|him)\b/i.test(text), /\b(?:she|her)\b/i.test(text)];
  return he === she ? null : he ? "he" : "she";
}

/** "Omas Schwester" has the stem of "Oma", and is about her sister. */
function isInflected(text: string, { title, aliases }: Note): boolean {
  const words = ` ${nameKey(text.replace(/['’]/g, ""))} `;
  const names = [title, ...aliases].map((name) => nameKey(name.replace(/['’]/g, "")));
  return /\p{LC}/u.test(names.join("")) && !names.some((name) => words.includes(` ${name} `));
}

/** Whether nothing in the text is about another than the note's subject. With `isTitled`, its title has named that. */
export async function staysOnSubject(
  text: string,
  { note, text: written }: Likeness,
  isTitled: boolean,
): Promise<boolean> {
  const names = namesOf(note);
  const terms = contentTerms(text);
  const noteTerms = contentTerms(`${note.title}\n${written}`);
  const known = new Set([...noteTerms, ...names.flat()]);
  if (detectLanguage(text, detectLanguage(written)) !== "en") {
    // Without a grammar, any new word may be a name.
    const opens =
      isTitled || (names.some((name) => spaced(terms).startsWith(spaced(name))) && !isInflected(text, note));
    return opens && terms.every((term) => known.has(term) || /^\d/.test(term));
  }
  const owner = await ownerOf(written, names);
  if (!owner.every((term) => terms.includes(term))) return false;
  const subject: Subject = {
    names,
    spellings: new Set([note.title, ...note.aliases].flatMap(spellingsOf)),
    owner,
    known,
    things: new Set(contentTerms(written.match(/\ban? \p{L}+/giu)?.join(" ") ?? "")),
    says: (phrase) => spaced(noteTerms).includes(spaced(phrase)),
    gender: genderOf(written),
    isTool: note.title.search(TIPS) >= 0,
  };
  return !namesAnother(await tagSentences(text), subject, isTitled);
}

/** The one note that a remark names, if it names no other note, person or thing. `notes` are all that it might name. */
export async function noteNamedBy(text: string, notes: Note[], alike: Likeness[]): Promise<Likeness | undefined> {
  const named = namedNotes(text, notes);
  const target = named.length === 1 ? alike.find(({ note }) => note.id === named[0]!.id) : undefined;
  return target && (await staysOnSubject(text, target, false)) ? target : undefined;
}
