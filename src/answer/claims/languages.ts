/** Which languages a claim and its sources are read in, and what is left to compare where one is not known. */
import { DATA, type LanguageCode, wordsIn } from "../../language/all.ts";
import { votesOf } from "../../language/analyse.ts";
import { fold, nameKey } from "../../language/fold.ts";
import { identify, isNoEnglish, plainWords } from "../../language/identify.ts";
import { electLanguage, LANGUAGES, stopLanguages } from "../../language/languages.ts";
import { runs, tokenize } from "../../language/tokenize.ts";
import type { Hit } from "../../types.ts";
import { type Alignment, cover } from "./align.ts";
import { unitOf } from "./amounts.ts";
import type { Findings } from "./doubts.ts";
import { type Figure, figuresOf } from "./figures.ts";
import type { Outline } from "./outline.ts";

/** `areKnown`: figures and negations can be read on both sides. */
export type Languages = { outlines: Outline[]; writtenIn: LanguageCode | undefined; areKnown: boolean };

/** Notes in another script may be mostly code and names in Latin letters. */
const LEAST_IN_SCRIPT = 10;

function isReadable(code: LanguageCode | undefined): boolean {
  return code === "en" || Boolean(code && DATA[code].figures && DATA[code].statements);
}

/** A side that does not show its language is taken to be in the other's. */
export function languagesOf(claim: string, answer: string, own: Outline[], sources: Hit[]): Languages {
  const shown = identify(claim) ?? identify(answer);
  const outlines = own.map((outline, at) => {
    if (!shown || shown === "unknown" || shown === outline.readIn) return outline;
    const { script } = DATA[shown];
    const { text } = sources[at]!;
    const isMixed = outline.readIn === "en" && script && (text.match(script)?.length ?? 0) >= LEAST_IN_SCRIPT;
    const isOpen = outline.identity === undefined && outline.readIn === "en" && !script;
    return isMixed || (isOpen && !plainWords(text).some((word) => stopLanguages(word).join() === "en"))
      ? outline.as(shown)
      : outline;
  });
  const isStrange =
    !shown && own.every(({ identity }) => !identity) && isNoEnglish(`${answer.slice(0, 1000)} ${sources[0]!.text}`);
  const writtenIn = shown === "unknown" ? undefined : (shown ?? outlines[0]!.readIn);
  const areKnown =
    !isStrange && shown !== "unknown" && [writtenIn, ...outlines.map(({ readIn }) => readIn)].every(isReadable);
  return { outlines, writtenIn, areKnown };
}

export function isInLanguageOf({ language }: Outline, claim: string, answer: string): boolean {
  const elect = (text: string): ReturnType<typeof electLanguage> =>
    electLanguage(
      runs(text.slice(0, 1000)).map((run) => votesOf(run, tokenize(run))),
      [language, ...LANGUAGES],
    );
  const own = elect(claim);
  return (own.votes >= 2 ? own : elect(answer)).language === language;
}

/** Whether two amounts have the same digits, and signs that say in any language that they differ: "$20k" and "€20M". */
function differInMarks(one: Figure, other: Figure): boolean {
  const digits = ({ written }: Figure): string => written.replace(/\D/g, "");
  const isMarked = ({ amount }: Figure): boolean =>
    Boolean(amount?.scaled || (unitOf(amount) && unitOf(amount)!.system !== "unknown"));
  return digits(one) === digits(other) && isMarked(one) && isMarked(other);
}

/** In a language that is not known, any word may be a month or a scale, so a figure is absent only by its digits and signs. */
export function withPlainFigures(findings: Findings, sources: Hit[]): Findings {
  const source = sources.map((each) => `${each.date} ${each.text}`).join("\n");
  const digitsOf = (text: string): number[] => (fold(text).match(/\d+/g) ?? []).map(Number);
  const numbers = new Set(digitsOf(source));
  const stated = figuresOf(source, null);
  const bare = (value: number): string =>
    String(value)
      .replace(".", "")
      .replace(/^0+|0+$/g, "");
  const unscaled = new Set(stated.flatMap(({ amount }) => amount?.readings.map(({ value }) => bare(value)) ?? []));
  const isPlainlyAbsent = (figure: Figure): boolean =>
    (digitsOf(figure.written).some((number) => !numbers.has(number)) &&
      !figure.amount?.readings.some(({ value }) => unscaled.has(bare(value)))) ||
    stated.some((each) => differInMarks(each, figure));
  const figures = findings.figures.filter(({ terms: [term], absent }) => !absent || isPlainlyAbsent(term!.figure!));
  return { ...findings, figures };
}

/** A sentence that is repeated word for word needs no language. */
export function isQuoted({ claim, ranked }: Alignment): boolean {
  const words = nameKey(claim.text);
  return ranked.some(({ statement }) => nameKey(statement.own.text) === words);
}

function denies(text: string, code: LanguageCode): boolean {
  const { statements, unspaced } = DATA[code];
  const pattern = [...wordsIn(statements?.negations), statements?.denial].filter(Boolean).join("|");
  return new RegExp(unspaced ? pattern : `(?<!\\p{L})(?:${pattern})(?!\\p{L})`, "u").test(fold(text));
}

/**
 * Whether only one of the claim and the clauses that it retells has a negation. Where that follows its verb, or is part of
 * it, `polarity.ts` cannot tell what it denies.
 */
export function differsInDenial(alignment: Alignment): boolean {
  const { claim, matches, outlines } = alignment;
  const code = outlines[0]!.readIn!;
  const clauses = cover(alignment).flatMap(({ statement: { own } }) => {
    const starts = [...matches(own).values()].flat().map(({ start }) => start);
    return Array.from(own.text.matchAll(/(?:[^,;，；、]|,\d)+/g), ({ 0: text, index }) => ({
      text,
      shared: starts.filter((start) => start >= index && start < index + text.length).length,
    }));
  });
  const most = Math.max(...clauses.map(({ shared }) => shared));
  const retold = clauses.filter(({ shared }) => shared >= most / 3);
  return denies(claim.text, code) !== retold.some(({ text }) => denies(text, code));
}
