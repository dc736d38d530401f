/** Does this text bear this claim out? Judged by its words alone: see `docs/quality.md` for what that cannot see. */
import { shareOf, stemsOf, type Term } from "../../search/search.ts";
import { analyse, detectLanguage } from "../../text/analyse.ts";
import type { Language } from "../../text/languages.ts";
import { sentencesOf, withoutMarkup } from "../../text/sentences.ts";
import type { Hit } from "../../types.ts";
import { largest } from "../../vectors/numbers.ts";

/** A source, cut up once for all the claims that cite it. */
export type Reading = {
  source: Hit;
  language: Language;
  terms: string;
  about: string;
  sentences: { text: string; terms: string }[];
};

export type Support = {
  /** The share of the claim's words, by rarity, that the source holds, and that one sentence does with the title. */
  whole: number;
  local: number;
  /** The sentences that bear on the claim most, best first. */
  quotes: string[];
};

export function read(source: Hit): Reading {
  const language = detectLanguage(source.text);
  const sentences = sentencesOf(source.text).map(({ text }) => ({
    text: text.replace(/\s+/g, " "),
    terms: analyse(withoutMarkup(text), language).terms,
  }));
  const about = analyse(`${source.title} ${source.heading} ${source.path}`, language).terms;
  return { source, language, sentences, about, terms: about + sentences.map(({ terms }) => terms).join("") };
}

/** 1 for the word in any form; less for one that only begins alike, as "decision" does for "decide". */
function presence(terms: string, stem: string): number {
  if (terms.includes(` ${stem} `)) return 1;
  return stem.length >= 5 && terms.includes(` ${stem.slice(0, Math.max(4, stem.length - 3))}`) ? 0.7 : 0;
}

export function supportOf(claim: Term[], { language, terms, about, sentences }: Reading): Support {
  const stems = claim.map(({ word }) => stemsOf(word.folded, [language])[0]!);
  const share = (held: string): number => shareOf(claim, (_, at) => presence(held, stems[at]!));
  const ranked = sentences.map(({ text, terms }) => ({ text, share: share(terms) })).sort((a, b) => b.share - a.share);
  const local = largest([about, ...sentences.map(({ terms }) => about + terms)].map(share));
  // A heading names a subject and states nothing, so it is quoted only where no sentence comes near.
  const near = ranked.filter((each) => each.share > 0 && each.share >= 0.55 * ranked[0]!.share).slice(0, 4);
  const quotes = near.toSorted((a, b) => Number(a.text.startsWith("#")) - Number(b.text.startsWith("#")));
  return { whole: share(terms), local, quotes: quotes.map(({ text }) => text) };
}
