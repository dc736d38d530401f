/** Tags and links for a new text, taken from what the vault already uses. */
import type { Note } from "../graph/notes.ts";
import { baseName, stemOf } from "../graph/paths.ts";
import { contentTerms, type Likeness } from "../graph/similar.ts";
import { nameKey } from "../language/fold.ts";
import { tagKey } from "../store/keys.ts";
import type { Incoming } from "./incoming.ts";

const NEIGHBOURS = 5;
const MOST = 5;
const LEAST_LIKENESS = 0.12;
const LINK_LIKENESS = 0.2;

/** Tags that most of the similar notes have, or that one has and the text names. */
export function suggestTags({ text, tags }: Incoming, alike: Likeness[]): string[] {
  const near = alike.filter(({ score }) => score >= LEAST_LIKENESS).slice(0, NEIGHBOURS);
  const total = (some: Likeness[]): number => some.reduce((sum, { score }) => sum + score, 0);
  const terms = new Set(contentTerms(text));
  const own = new Set(tags.map(tagKey));
  const suits = (tag: string): boolean => {
    const words = contentTerms(baseName(tag).replace(/[_-]/g, " "));
    const isNamed = words.length > 0 && words.every((word) => terms.has(word));
    return isNamed || total(near.filter(({ note }) => note.tags.includes(tag))) > total(near) / 2;
  };
  const known = new Set(near.flatMap(({ note }) => note.tags));
  return [...known].filter((tag) => !own.has(tagKey(tag)) && suits(tag)).slice(0, MOST);
}

/** Whether a text names a note. A name of one word counts only as it is spelt, since `Parks` is also a word. */
export function namer(text: string): (note: Note) => boolean {
  const words = ` ${nameKey(text)} `;
  return ({ title, aliases }) =>
    [title, ...aliases].some((name) => {
      const key = nameKey(name);
      return (
        key.length >= 4 &&
        words.includes(` ${key} `) &&
        (key.includes(" ") || text.includes(name)) &&
        contentTerms(name).length > 0
      );
    });
}

/** Notes that the text names, then the most similar, without those that it links to already. */
export function suggestLinks({ text, links }: Incoming, alike: Likeness[]): Note[] {
  const linked = new Set(links.map(({ target }) => nameKey(baseName(target))));
  const isLinked = ({ path, aliases }: Note): boolean =>
    [stemOf(baseName(path)), ...aliases].some((name) => linked.has(nameKey(name)));
  const named = alike.map(({ note }) => note).filter(namer(text));
  const similar = alike.filter(({ score }) => score >= LINK_LIKENESS).map(({ note }) => note);
  return [...new Set([...named, ...similar.slice(0, 3)])].filter((note) => !isLinked(note)).slice(0, MOST);
}
