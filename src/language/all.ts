/** Every file of `data/`. */
import { ar } from "./data/ar.ts";
import { de } from "./data/de.ts";
import { el } from "./data/el.ts";
import { en } from "./data/en.ts";
import { es } from "./data/es.ts";
import { fa } from "./data/fa.ts";
import { fi } from "./data/fi.ts";
import { fr } from "./data/fr.ts";
import { he } from "./data/he.ts";
import { hi } from "./data/hi.ts";
import { it } from "./data/it.ts";
import { ja } from "./data/ja.ts";
import { ko } from "./data/ko.ts";
import { nl } from "./data/nl.ts";
import { pl } from "./data/pl.ts";
import { pt } from "./data/pt.ts";
import { ru } from "./data/ru.ts";
import { sv } from "./data/sv.ts";
import { th } from "./data/th.ts";
import { tr } from "./data/tr.ts";
import { zh } from "./data/zh.ts";
import type { LanguageData } from "./language-data.ts";

/** Where a text fits two languages equally, the earlier one is taken. */
export const DATA = { en, de, es, fr, it, pt, nl, sv, tr, pl, fi, ru, zh, ja, ko, th, ar, fa, he, hi, el };

export type LanguageCode = keyof typeof DATA;
export const CODES = Object.keys(DATA) as LanguageCode[];
export const ALL_DATA: LanguageData[] = Object.values(DATA);

export function wordsIn(list = ""): string[] {
  return list.match(/\S+/g) ?? [];
}

export function groupsIn(list = ""): string[][] {
  return list === ""
    ? []
    : list.split(/,\s+/).map((group) => (group === "" ? [] : group.replace(/\s+/g, " ").split("|")));
}

/** A pattern for any of these plain words, the longest first. */
export function anyWord(words: Iterable<string>): string {
  return [...words].sort((a, b) => b.length - a.length).join("|");
}
