/** What later entries say of a decision. They often name the decision, and not the matter that was asked about. */

import { lineSays } from "../../language/cues.ts";
import { contains } from "../../search/reading.ts";
import type { Term } from "../../search/search.ts";
import { placesAbout, readEntries } from "../../timeline/entries.ts";
import { isName, type Subject } from "../../timeline/subject.ts";
import { type Scored, tellingOf } from "../../timeline/telling.ts";
import { inOrder } from "./pick.ts";
import { type Asked, keyOf, plainWords, subjectFor } from "./spread.ts";

/** A word of no more passages than this means one thing wherever it stands. */
const RARE = 8;
const MOST_SHOWN = 2;
/** The share of the subject with which a line may take a decision back, however common its words. */
const OF_SUBJECT = 0.6;

/** `overruling` leads in the decision's place. */
export type Sequels = { overruling?: Scored; others: Scored[] };

/** The subject's most telling word and the decision's names, as far as they are rare. */
async function keysOf({ workspace, whole }: Asked, subject: Subject, { text, own, features }: Scored): Promise<Term[]> {
  const words = own > 0 && features.settles ? await subjectFor(workspace, plainWords(text), whole) : null;
  const opens = ({ word }: Term): boolean => new RegExp(`(?:^|[.!?:] )${RegExp.escape(word.typed)}`).test(text);
  const names = words?.terms.flatMap(({ term }) => (isName(term) && !opens(term) ? term : [])) ?? [];
  const heaviest = subject.terms.toSorted((a, b) => b.share - a.share).slice(0, 1);
  return [...heaviest.flatMap(({ term, share }) => (share >= 0.5 ? term : [])), ...names].filter(
    ({ frequency, word }) => frequency <= RARE && !lineSays("settles", word.typed, subject.language),
  );
}

/** `pool` has the lines about the subject. Those that are not in it rank with the decision. */
export async function sequelsOf(asked: Asked, subject: Subject, decision: Scored, pool: Scored[]): Promise<Sequels> {
  const { workspace, within } = asked;
  const since = decision.entry.date!;
  const keys = await keysOf(asked, subject, decision);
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
  const overrules = (line: Scored): boolean =>
    !line.features.leavesOpen &&
    (line.features.reverses === 1 || (found.includes(line) && line.features.settles === 1));
  return {
    overruling: later([...found, ...pool.filter(({ own }) => own >= OF_SUBJECT)]).find(overrules),
    others: later(found).slice(0, MOST_SHOWN),
  };
}
