/** A decision stands until a later line takes it back, which often names the decision and not the matter that was asked about. */

import { hasCue } from "../../language/cues.ts";
import { wordingOf } from "../../language/wording.ts";
import { contains } from "../../search/reading.ts";
import { placesAbout, readEntries } from "../../timeline/entries.ts";
import { type Scored, type Told, tellingOf } from "../../timeline/telling.ts";
import { inOrder } from "./pick.ts";
import { type Asked, keyOf, plainWords, subjectFor } from "./spread.ts";

/** The share that the later line itself must have: of the question's subject, or of the decision's words. */
const SHARED = { subject: 0.6, decision: 0.35 };
const MOST_PASSAGES = 50;

/** Later lines with the most telling of its words that any other passage has. "Agreed" alone names no decision. */
async function linesNaming({ workspace, within, whole }: Asked, { text, own, entry }: Scored): Promise<Told[]> {
  const words = own > 0 ? await subjectFor(workspace, plainWords(text), whole) : null;
  const [key] = words?.terms.filter(({ term }) => term.frequency > 1).sort((a, b) => b.share - a.share) ?? [];
  if (!words || !key) return [];
  const scope = { ...within.scope, since: entry.date! };
  const { places } = await placesAbout(workspace.store, words, SHARED.decision, scope, MOST_PASSAGES);
  const lines = tellingOf(await readEntries(workspace, within, places, words, SHARED.decision), words.language);
  return lines.filter((line) => line.own >= SHARED.decision && contains(line.terms, key.term));
}

/** `pool` has the lines about the subject. The result is one of them where it can be, and ranks with the decision. */
export async function reversalOf(asked: Asked, decision: Scored, pool: Scored[]): Promise<Scored | undefined> {
  const since = decision.entry.date!;
  const named = await linesNaming(asked, decision);
  const candidates = [
    ...pool.filter(({ own }) => own >= SHARED.subject),
    ...named.map((line) => ({ ...line, score: decision.score })),
  ];
  const reversals = candidates.filter(
    ({ entry, text, features, isRepeat }) =>
      (entry.date ?? "") > since &&
      !isRepeat &&
      !features.leavesOpen &&
      hasCue("reverses", wordingOf(text), asked.subject!.language),
  );
  const [last] = inOrder(reversals, -1);
  return last && (pool.find(({ entry, start }) => keyOf(entry) === keyOf(last.entry) && start === last.start) ?? last);
}
