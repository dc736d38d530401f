/** The forms in which things are stored and looked up. Readers need them too, so this imports no parser. */

import { unlinked } from "../document/wikilinks.ts";
import { fold, nameKey } from "../language/fold.ts";
import type { NewPassage } from "./documents.ts";

const LONGEST_LABEL = 400;

export function shortHash(text: string): string {
  return Bun.hash.xxHash3(text).toString(36).padStart(13, "0");
}

export function searchTextOf(passage: Pick<NewPassage, "start" | "end" | "searchText">, text: string): string {
  return passage.searchText ?? text.slice(passage.start, passage.end);
}

export function fileName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1).replace(/(?<=.)\.\w{1,8}$/, "");
}

/** The term by which `field:word` finds a word of one field. */
export function fieldTerm(field: string, term: string): string {
  return `${nameKey(field).replaceAll(" ", "")}#${term}`;
}

export function tagKey(tag: string): string {
  return fold(tag.replace(/^#/, ""));
}

/** `[[Books]]` and `books` are the same value to someone who filters by it. */
export function fieldKey(name: string, value: string): string {
  return `${fold(name)}=${fold(unlinked(value.trim())).slice(0, 200)}`;
}

export function isLabel(value: string): boolean {
  return value !== "" && value.length <= LONGEST_LABEL;
}

/** The `name` label of every document whose path ends so. Null for a file name that gets none, such as an emoji. */
export function fileLabel(ending: string): string | null {
  const key = nameKey(fileName(ending));
  return isLabel(key) ? key : null;
}
