/** What a question is about, without the words that say what kind of answer it wants. */

import { figureWords, hasCue, languageOfCue } from "../../language/cues.ts";
import { fold } from "../../language/fold.ts";
import { dataOf } from "../../language/languages.ts";
import type { Period } from "../../language/periods.ts";
import { tokenize } from "../../language/tokenize.ts";
import { segments } from "../../language/unspaced.ts";
import { wordingOf } from "../../language/wording.ts";
import { intentOf, type QueryWord } from "../../search/search.ts";
import type { Kind } from "./classify.ts";
import { type Cue, isSubject, LONGEST, type Wording } from "./wording.ts";

const ASKING: Cue[] = ["which", "when", "mention", "refers", "connects", "filler"];

/** Only these are dropped, so that "the first aid kit" stays whole in a question about its history. */
const FRAMES: Record<Kind, Cue[]> = {
  fact: ["refers", "connects"],
  outcome: [...ASKING, "outcome", "last", "recap"],
  history: [...ASKING, "history", "recap", "outcome"],
  first: [...ASKING, "first", "records"],
  last: [...ASKING, "last", "records", "recap"],
  period: [...ASKING, "recap", "records", "history"],
  list: [...ASKING, "list", "records"],
  count: [...ASKING, "count", "records", "list"],
  "small-talk": ["smallTalk"],
  reformat: ["reformat"],
};

const QUOTED = /["“„「]([^"“”」]+)["”“」]/g;

/** The parts of "one-to-one" mean nothing apart. */
function whole(typed: string): string {
  return /^\p{L}+(?:-\p{L}+){2,}$/u.test(typed) ? `"${typed}"` : typed;
}

/** The words of a run without spaces that are more than particles, and not all spent. */
function unspacedWords(run: string, isKept: (folded: string) => boolean): string[] {
  return Array.from(segments(run), ({ segment }) => segment).filter((word) => {
    const { words } = tokenize(word);
    return !/^[\u3041-\u309f]+$/.test(word) && words.length > 0 && words.some(isKept);
  });
}

/** These go by exact words, so that one word too many changes the answer. */
const EXACT: Partial<Record<Kind, Cue>> = { count: "count", first: "first", last: "last" };

/** Without a greeting. Of several sentences the one that asks, unless it leans on the others. */
function askingPart({ question, language }: Wording, kind: Kind): string {
  const has = (name: Cue, sentence: string): boolean => hasCue(name, wordingOf(sentence), language);
  const text = question.replace(/^[^,!]{1,20}[,!] (?=\S)/, (opening) =>
    languageOfCue("smallTalk", wordingOf(opening), language) ? "" : opening,
  );
  const sentences = text.slice(0, LONGEST).split(/(?<=\p{L}{3}[.!?] |[。！？])/u);
  const asking = sentences.find((each) => EXACT[kind] && has(EXACT[kind], each));
  return asking && !has("refers", asking) && (has("records", asking) || has("mention", asking)) ? asking : text;
}

/** "Call" only frames "what do we call it", but is what was done in "when did I last call Dad". */
function deedAmong(words: QueryWord[], spent: Set<string>): QueryWord | undefined {
  const [first, ...rest] = words.filter(({ stop, folded }) => !stop && !spent.has(folded) && !intentOf(folded));
  return first?.framing && first.kind === "word" && rest.length === 1 && isSubject(rest[0]!) ? first : undefined;
}

export function subjectWords(wording: Wording, kind: Kind, period: Period | null): string[] {
  const { cues, language } = wording;
  const question = askingPart(wording, kind);
  const words = wording.words.filter(({ typed }) => question === wording.question || question.includes(typed));
  const frame = [
    ...FRAMES[kind].flatMap((name) => cues[name] ?? []),
    ...(EXACT[kind] ? figureWords(question, language) : []),
  ];
  const spent = new Set([...frame, ...(period?.words.split(" ") ?? [])]);
  const phrases = Array.from(question.matchAll(QUOTED), ([, inside]) => inside!);
  const deed = EXACT[kind] && !cues.mention ? deedAmong(words, spent) : undefined;
  const kept = [...Map.groupBy(words, ({ typed }) => typed)].flatMap(([typed, own], at) => {
    if (phrases.some((phrase) => phrase.includes(typed))) return [];
    const content = new Set(own.filter((word) => isSubject(word) || word === deed).map(({ folded }) => folded));
    if (own.some(({ kind }) => kind === "pair")) {
      const dropped = new Set(own.flatMap(({ folded }) => (content.has(folded) && !spent.has(folded) ? [] : folded)));
      return unspacedWords(typed, (folded) => !dropped.has(folded) && !spent.has(folded));
    }
    // "The Final Four" and "First National" are names.
    const isName =
      at > 0 && !dataOf(language).capitalisesNouns && /^\p{Lu}/u.test(typed) && !period?.words.includes(fold(typed));
    return [...content].some((folded) => isName || !spent.has(folded)) ? whole(typed) : [];
  });
  return [...phrases.map((phrase) => `"${phrase}"`), ...new Set(kept)];
}
