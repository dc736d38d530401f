/** The words of an English text with their parts of speech. The tagger takes a moment to load, so it loads on first use. */

import { plainText } from "../document/inline.ts";
import { analyse } from "../language/analyse.ts";
import { sentencesOf } from "../language/sentences.ts";

export type Word = {
  /** As written. */
  text: string;
  /** Its stems, as the index has them. */
  terms: string[];
  /** Whether it has any of these tags, which are compromise's: `Noun`, `Person`, `PastTense`. */
  is(...tags: string[]): boolean;
  /** A comma, colon, dash or bracket follows, or the sentence ends. */
  endsPhrase: boolean;
};

type Tagged = { terms: { text: string; implicit?: string; pre: string; post: string; tags: string[] }[] };

const PAUSE = /[,;:.!?()–—/&]|\s-|-\s/;

/** Each sentence, heading and list item as its words. */
export async function tagSentences(markdown: string): Promise<Word[][]> {
  const { default: tagger } = await import("compromise/two");
  return sentencesOf(markdown).map((sentence) => {
    const plain = plainText(sentence.text.replace(/^\s*(?:#+|[-*+>]|\d+\.) /, ""));
    // Before a colon the tagger takes any word for an exclamation.
    const terms = (tagger(plain.replaceAll(": ", ", ")).json() as Tagged[]).flatMap((each) => each.terms);
    return terms.map(({ text, implicit, post, tags }, at) => ({
      text: text || (implicit ?? ""),
      terms: analyse(text).terms.split(" ").filter(Boolean),
      is: (...wanted) => wanted.some((tag) => tags.includes(tag)),
      endsPhrase: at === terms.length - 1 || PAUSE.test(post + terms[at + 1]!.pre),
    }));
  });
}

export function isOneOf(word: Word | undefined, ...spellings: string[]): boolean {
  return word !== undefined && spellings.includes(word.text.toLowerCase());
}

/** A verb that has a subject, unlike "to fix" and "fixing". `before` is the word before it. */
export function isFiniteVerb(word: Word | undefined, before?: Word): boolean {
  return word?.is("Verb") === true && !word.is("Gerund") && !isOneOf(before, "to");
}
