/** What later entries say of a decision. They often name the decision, and not the matter that was asked about. */

import { monthNamed, weekdayNamed } from "../../language/calendar.ts";
import { hasCue, languageOfLine, lineSays } from "../../language/cues.ts";
import { wordingOf } from "../../language/wording.ts";
import { contains } from "../../search/reading.ts";
import { type QueryWord, type Term, wordsOf } from "../../search/search.ts";
import { placesAbout, readEntries } from "../../timeline/entries.ts";
import { isName, type Subject } from "../../timeline/subject.ts";
import { type Scored, tellingOf } from "../../timeline/telling.ts";
import { saidOn } from "./matter.ts";
import { contextOf, inOrder } from "./pick.ts";
import { type Asked, keyOf, plainWords, subjectFor } from "./spread.ts";
import { CLOSELY } from "./threads.ts";

/** A word of no more passages than this means one thing wherever it stands. */
const RARE = 8;
const MOST_SHOWN = 2;
const FEW_LINES = 2;
/** The share of the subject with which a line may take a decision back, however common its words. */
const OF_SUBJECT = 0.6;

/** `overruling` leads in the decision's place. */
export type Sequels = { overruling?: Scored; others: Scored[] };

/** The words beside "or" in the lines that weighed the subject against something else, before the decision. */
async function rivalsOf(
  { workspace, whole }: Asked,
  subject: Subject,
  decision: Scored,
  pool: Scored[],
): Promise<Term[]> {
  const weighing = pool.filter(
    ({ own, entry, text }) =>
      own >= OF_SUBJECT &&
      entry.date &&
      entry.date <= decision.entry.date! &&
      lineSays("either", text, subject.language),
  );
  const beside = inOrder(weighing, -1)
    .slice(0, FEW_LINES)
    .flatMap(({ text }) => {
      const words = wordsOf(text, [subject.language]).words;
      const isEither = ({ typed }: QueryWord): boolean =>
        hasCue("either", wordingOf(typed), languageOfLine(wordingOf(text), subject.language));
      const at = words.findIndex(isEither);
      const sides = [words.slice(0, at).findLast(({ stop }) => !stop), words.slice(at + 1).find(({ stop }) => !stop)];
      return at < 0 ? [] : sides.flatMap((word) => word?.typed ?? []);
    });
  const terms = (await subjectFor(workspace, plainWords(beside.join(" ")), whole))?.terms ?? [];
  return terms.flatMap(({ term }) => (term.frequency <= RARE && !contains(decision.terms, term) ? term : []));
}

/** Rare words: the subject's most telling one, and the decision's names. */
async function keysOf({ workspace, whole }: Asked, subject: Subject, { text, own, features }: Scored): Promise<Term[]> {
  const isStand = own > 0 && (features.settles || features.leavesOpen);
  const terms = (isStand ? await subjectFor(workspace, plainWords(saidOn(subject, text)), whole) : null)?.terms ?? [];
  const isTelling = ({ frequency, word: { typed } }: Term): boolean =>
    frequency <= RARE &&
    !/\d/.test(typed) &&
    !monthNamed(typed) &&
    weekdayNamed(typed) === undefined &&
    !lineSays("settles", typed, subject.language) &&
    !lineSays("completes", typed, subject.language);
  const opens = ({ word }: Term): boolean => new RegExp(`(?:^|[.!?:] )${RegExp.escape(word.typed)}`).test(text);
  const names = terms.map(({ term }) => term).filter((term) => isTelling(term) && isName(term) && !opens(term));
  const main = subject.terms.flatMap(({ term, share }) => (share >= 0.5 && isTelling(term) ? term : []));
  return [...main, ...names];
}

/** `pool` has the lines about the subject. Those that are not in it rank with the decision. */
export async function sequelsOf(asked: Asked, subject: Subject, decision: Scored, pool: Scored[]): Promise<Sequels> {
  const { workspace, within } = asked;
  const since = decision.entry.date!;
  const keys = [...(await keysOf(asked, subject, decision)), ...(await rivalsOf(asked, subject, decision, pool))];
  const named: Subject = { ...subject, terms: keys.map((term) => ({ term, share: 1 / keys.length })) };
  const least = 0.5 / keys.length;
  const { places } = await placesAbout(workspace.store, named, least, { ...within.scope, since });
  const found = tellingOf(await readEntries(workspace, within, places, named, least), subject.language).flatMap(
    (line) => {
      const known = pool.find(({ entry, start }) => keyOf(entry) === keyOf(line.entry) && start === line.start);
      const isNaming = line.kind !== "heading" && keys.some((key) => contains(line.terms, key));
      return isNaming ? (known ?? { ...line, score: decision.score }) : [];
    },
  );
  const later = (lines: Scored[]): Scored[] =>
    inOrder(lines, -1).filter(({ entry, isRepeat }) => (entry.date ?? "") > since && !isRepeat);
  // Less need tie these to it: an echo of what was left open, or a label of few lines.
  const tied = pool.filter((line) => {
    const { echo, thread, topicSize } = line.features;
    const isUnder =
      thread === decision.features.thread && contextOf(line) !== "" && contextOf(line) === contextOf(decision);
    return (
      (decision.features.leavesOpen && echo! >= CLOSELY.echo) || (isUnder && topicSize! <= Math.log(1 + FEW_LINES))
    );
  });
  const overrules = (line: Scored): boolean =>
    !line.features.leavesOpen &&
    (line.features.reverses === 1 || (line.features.settles === 1 && (found.includes(line) || tied.includes(line))));
  // In the decision's own note, it is enough to say as much of the subject as the decision has.
  const hasSubject = ({ own, entry }: Scored): boolean =>
    own >= OF_SUBJECT || (own > 0 && own >= decision.coverage && entry.document.id === decision.entry.document.id);
  return {
    overruling: later([...found, ...tied, ...pool.filter(hasSubject)]).find(overrules),
    others: later(found).slice(0, MOST_SHOWN),
  };
}
