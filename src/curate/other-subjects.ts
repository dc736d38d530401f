/**
 * Does an English text speak of anyone or anything but a given subject? The tagger errs, so each test asks for a sign that
 * a phrase is harmless, and a phrase that is not understood counts as another subject.
 */

import { nameKey } from "../language/fold.ts";
import { stopLanguages } from "../language/languages.ts";
import { isFiniteVerb, isOneOf, type Word } from "./grammar.ts";

export type Subject = {
  /** Each of its names, as terms without stop words. */
  names: string[][];
  /** The words of those names. "Texting" has the stem of "Text", and does not name it. */
  spellings: Set<string>;
  /** The terms of the person whose it is, if the note says. */
  owner: string[];
  /** The terms of its note. */
  known: Set<string>;
  /** The terms that its note brings in as things of their own: "has a dog". */
  things: Set<string>;
  /** Whether its note has these terms side by side. */
  says(phrase: string[]): boolean;
  /** The pronoun that its note uses, where it uses only one. */
  gender: "he" | "she" | null;
  /** Its note collects tips, so the word after its name is a command, as in "git reflog", and no other thing. */
  isTool: boolean;
};

/** The words from `start` up to `end`. */
type Span = { start: number; end: number };

/** Its words without case, and without the ending of a plural or a possessive. */
export function spellingsOf(text: string): string[] {
  return nameKey(text.replace(/['’]s\b/g, ""))
    .split(" ")
    .map((word) => word.replace(/(?:ies|es|[esy])$/, ""));
}

function termsOf(word: Word): string[] {
  return word.terms.filter((term) => !stopLanguages(term).includes("en"));
}

function isKnown(word: Word, { known }: Subject): boolean {
  return termsOf(word).every((term) => known.has(term));
}

function isOwner(word: Word, { owner }: Subject): boolean {
  return word.terms.some((term) => owner.includes(term));
}

function isTimeOrAmount(word: Word): boolean {
  return word.is("Date", "Value", "Unit") || /^(?:May|March)$/.test(word.text);
}

function isThing(word: Word | undefined): boolean {
  return word?.is("Noun") === true && !word.is("Pronoun") && !isTimeOrAmount(word) && termsOf(word).length > 0;
}

function isPossessor(word: Word): boolean {
  return word.is("Possessive") && /['’]s?$|s$/.test(word.text) && termsOf(word).length > 0;
}

/** Where the sentence has one of the subject's names, the longest first. */
function mentionsIn(words: Word[], { names }: Subject): Span[] {
  const mentions: Span[] = [];
  for (let start = 0; start < words.length; start++) {
    if (termsOf(words[start]!).length === 0) continue;
    let [written, found] = ["", 0];
    for (let end = start + 1; end <= words.length; end++) {
      const terms = termsOf(words[end - 1]!).join("");
      written += terms;
      if (!names.some((name) => name.join("").startsWith(written))) break;
      if (terms !== "" && names.some((name) => name.join("") === written)) found = end;
    }
    if (found === 0) continue;
    mentions.push({ start, end: found });
    start = found - 1;
  }
  return mentions;
}

/** The word before, unless punctuation parts the two. */
function previous(words: Word[], at: number): Word | undefined {
  return words[at - 1]?.endsPhrase ? undefined : words[at - 1];
}

function next(words: Word[], at: number): Word | undefined {
  return words[at]!.endsPhrase ? undefined : words[at + 1];
}

/** "Cover" is no verb in "the boiler cover ends in May": another verb follows it, and it does not agree with "boiler". */
function isMistaggedNoun(words: Word[], at: number): boolean {
  const [before, word, after] = [words[at - 1]!, words[at]!, next(words, at)];
  if (!word.is("Verb", "Adjective") || word.is("Auxiliary", "Modal", "Copula") || !after) return false;
  if (after.is("Verb") && !after.is("Particle", "Gerund")) return true;
  return word.is("Infinitive") && !word.is("PhrasalVerb") && !/s$/.test(before.text);
}

/** A mention with the nouns that are joined to it. Null when they make it another thing: "Miso soup", "flat 14". */
function withCompound(words: Word[], { start, end }: Span, subject: Subject): Span | null {
  const hasVerb = words.some((word, at) => (at < start || at >= end) && isFiniteVerb(word, words[at - 1]));
  const isPerson = words[end - 1]!.is("Person");
  let last = end - 1;
  const spelt = words.slice(start, end).flatMap((word) => (termsOf(word).length > 0 ? spellingsOf(word.text) : []));
  if (!spelt.every((word) => subject.spellings.has(word))) return null;
  // "Rent a car" has the name as a verb.
  if ((start === 0 || words[last]!.is("Verb")) && next(words, last)?.is("Determiner")) return null;
  for (let word = next(words, last); word; word = next(words, ++last)) {
    // The tagger takes "slips" in "Heron slips to May" for a noun, but a sentence needs a verb.
    if (!hasVerb && word.is("Plural") && !isPossessor(words[last]!) && next(words, last + 1)) break;
    if (word.is("Value") && isFiniteVerb(next(words, last + 1))) return null;
    const isJoined =
      isThing(word) ||
      isPossessor(words[last]!) ||
      /^\p{Lu}/u.test(word.text) ||
      (word.is("Value") && last === end - 1 && !subject.isTool) ||
      isMistaggedNoun(words, last + 1);
    if (!isJoined) break;
    const isOwned = isPossessor(words[last]!) && termsOf(word).some((term) => subject.things.has(term));
    const isSomebody = word.is("Person") || (isPerson && (word.is("Actor") || isOwned));
    if (isSomebody || !(isKnown(word, subject) || subject.isTool)) return null;
  }
  // "Tokens in staging" are only some of them, whatever the tagger makes of "staging".
  const qualifier =
    next(words, last)?.is("Preposition") && words.slice(last + 2).find((word) => termsOf(word).length > 0);
  if (qualifier && !isKnown(qualifier, subject) && !isTimeOrAmount(qualifier)) return null;
  return { start, end: last + 1 };
}

/** Whether what comes before a phrase leaves it the subject itself, unlike "Mum's", "travel", "another" or "next to". */
function isIntroducedPlainly(words: Word[], { start, end }: Span, subject: Subject): boolean {
  let at = start;
  const isOwnModifier = (word: Word | undefined): boolean =>
    word !== undefined &&
    (isOwner(word, subject) || (isThing(word) && subject.says([...termsOf(word), termsOf(words[at]!)[0]!])));
  while (isOwnModifier(previous(words, at))) at--;
  const hasArticle = isOneOf(previous(words, at), "the", "my", "our");
  if (hasArticle) at--;
  const before = previous(words, at);
  if (!before || before.is("Adverb", "Date"))
    return hasArticle || !before || isOneOf(before, "today", "yesterday", "now");
  if (isOneOf(before, "of")) return hasArticle && isThing(words[at - 2]) && isKnown(words[at - 2]!, subject);
  if (isOneOf(before, "in", "for", "on", "re")) return at === 1;
  if (isOneOf(before, "that", "and", "but", "because", "when", "if", "so"))
    return end < words.length && !words[end - 1]!.endsPhrase;
  if (!before.is("Verb") || before.is("Copula", "Gerund")) return false;
  // The tagger takes "Travel" in "Travel insurance is due" for a verb.
  const after = next(words, end - 1);
  return hasArticle || (before.is("PastTense") ? !isFiniteVerb(after) : isOneOf(after, "to"));
}

/** The runs of nouns outside the subject's own phrases, each with its adjectives. */
function otherPhrases(words: Word[], own: Span[]): Span[] {
  const phrases: Span[] = [];
  const isFree = (at: number): boolean => !own.some(({ start, end }) => at >= start && at < end);
  for (const [at, word] of words.entries()) {
    if (!isFree(at) || !isThing(word)) continue;
    let start = at;
    while (isFree(start - 1) && previous(words, start)?.is("Adjective") && start > (phrases.at(-1)?.end ?? 0)) start--;
    if (phrases.at(-1)?.end === start && previous(words, start)) phrases.at(-1)!.end = at + 1;
    else phrases.push({ start, end: at + 1 });
  }
  return phrases;
}

/** "A new valve" is what is said of the subject. "The office", and whatever has a verb of its own, is another thing. */
function isAnotherThing(words: Word[], { start, end }: Span, own: Span[], subject: Subject): boolean {
  const phrase = words.slice(start, end);
  if (phrase.every((word) => isOwner(word, subject))) return false;
  const article = previous(words, start);
  const isDefinite = isOneOf(article, "the", "my", "our", "his", "her", "their", "your", "this", "that");
  const opening = isDefinite || isOneOf(article, "a", "an") ? start - 1 : start;
  const before = previous(words, opening);
  const after = next(words, end - 1);
  const isListed = !after && !isDefinite && words.slice(0, opening).slice(-2).some(isThing);
  const followsSubject = own.some((each) => each.end === opening - 1 || each.end === opening);
  const opensClause =
    !before ||
    (before.is("Conjunction") && !isOneOf(before, "to")) ||
    (before.is("Copula") && isOneOf(words[opening - 2], "so", "as", "nor", "neither"));
  const verb = words.slice(end).find((word) => !word.is("Adverb"));
  const isDescribed = isOneOf(verb, "which", "who", "whose");
  const acts =
    isDescribed || (opensClause && (!isListed || followsSubject)) || (after !== undefined && isFiniteVerb(verb));
  const isFamiliar = phrase.every((word) => isKnown(word, subject));
  if (acts) {
    const isName = phrase.some((word, at) => word.is("Person") || (start + at > 0 && /^\p{Lu}/u.test(word.text)));
    // A person has no parts to speak of, and a word that opens a sentence without an article may be a name.
    const isAboutPerson = own.some((each) => words[each.start]!.is("Person"));
    return !isFamiliar || isName || isAboutPerson || !isDefinite;
  }
  const isPointedAt = isDefinite || followsSubject || isOneOf(before, "at");
  return !isFamiliar && isPointedAt && before?.is("Preposition", "Conjunction") === true;
}

/** A name or a person that the note does not have, or anyone who owns something. */
function isSomebodyElse(word: Word, at: number, subject: Subject): boolean {
  if (isOwner(word, subject) || isTimeOrAmount(word) || termsOf(word).length === 0) return false;
  const isName = word.is("Person", "Actor") || (at > 0 && /\p{Lu}/u.test(word.text));
  return isPossessor(word) || (isName && !isKnown(word, subject));
}

/** "He", "she" and "they" must be able to stand for the subject, and "I am" is about the writer. */
function hasStrayPronoun(words: Word[], own: Span[], wasMet: boolean, { gender }: Subject): boolean {
  return words.some((word, at) => {
    const pronoun = word.text.toLowerCase().replace(/['’].*/, "");
    const earlier = own.flatMap(({ end }) => (end <= at ? words[end - 1]! : []));
    if (pronoun === "they") return !earlier.some(({ text }) => text.endsWith("s"));
    if (["i", "we", "mine", "ours"].includes(pronoun)) return at > 0 || words[1]?.is("Copula") === true;
    if (!["he", "his", "she"].includes(pronoun)) return false;
    const mayBePerson = gender !== null || wasMet || earlier.some(({ text }) => /^\p{Lu}/u.test(text));
    return !mayBePerson || gender === (pronoun === "she" ? "he" : "she");
  });
}

/** With `isTitled`, a title has named the subject. Otherwise the first sentence must. */
export function namesAnother(sentences: Word[][], subject: Subject, isTitled: boolean): boolean {
  let isMet = isTitled;
  return sentences.some((words) => {
    const mentions = mentionsIn(words, subject);
    if (!isMet && mentions.length === 0) return true;
    const own = mentions.flatMap((mention) => withCompound(words, mention, subject) ?? []);
    if (own.length < mentions.length || !own.every((span) => isIntroducedPlainly(words, span, subject))) return true;
    const isOutside = (at: number): boolean => !own.some(({ start, end }) => at >= start && at < end);
    const wasMet = isMet;
    isMet = true;
    return (
      words.some((word, at) => isOutside(at) && isSomebodyElse(word, at, subject)) ||
      hasStrayPronoun(words, own, wasMet, subject) ||
      otherPhrases(words, own).some((phrase) => isAnotherThing(words, phrase, own, subject))
    );
  });
}
