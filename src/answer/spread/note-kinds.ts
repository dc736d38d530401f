/** Counts and lists of one kind of note, such as those of a folder: all of them, or those that have some words. */

import { hasCue } from "../../language/cues.ts";
import { wordingOf } from "../../language/wording.ts";
import type { Things } from "../plan/things.ts";
import { countMentions, countNotes } from "./count.ts";
import { type Asked, type Spread, subjectFor } from "./spread.ts";

/** Narrowed to those notes, with what the question says besides for its subject. A word that they lack is unknown. */
async function among(asked: Asked, { words, notes }: Things): Promise<Asked> {
  const { workspace, plan, within, whole } = asked;
  const rest = plan.subject
    .split(" ")
    .filter((word) => !words.includes(word))
    .join(" ");
  const scope = { ...within.scope, notes: notes.map(({ collection, path }) => ({ collection, path })) };
  const subject = await subjectFor(workspace, rest, { ...whole, within: { notes: scope.notes, within: whole.within } });
  return { ...asked, plan: { ...plan, subject: rest }, within: { ...within, scope }, subject };
}

/** `otherwise` answers where the things need not be those notes, as the people at a party are not those of `people/`. */
export async function ofItsKind(
  asked: Asked,
  things: Things,
  otherwise: () => Promise<Spread | null>,
): Promise<Spread | null> {
  const own = await among(asked, things);
  const { subject } = own;
  const named = things.name;
  const isKept = (word: string): boolean => hasCue("kept", wordingOf(word), asked.plan.wording.language);
  // Where some of them say "saved", it may be what sets those apart.
  if (!subject || (subject.terms.length === 0 && !asked.plan.cues.mention && subject.unknown.every(isKept)))
    return countNotes({ ...own, subject: null }, named);
  // The last word is what the others lead up to. Without it they are another subject.
  const isKnown = subject.terms.length > 0 && !subject.unknown.includes(own.plan.subject.split(" ").at(-1)!);
  const matching = async (): Promise<Spread | null> => {
    const found = isKnown ? await countMentions(own, subject) : null;
    return found && { ...found, isUnsure: found.isUnsure || subject.unknown.length > 0 };
  };
  if (asked.plan.cues.mention || asked.plan.cues.records) return matching();
  const spread = await otherwise();
  if (spread?.isList && !spread.isUnsure) return spread;
  const found = (await matching()) ?? spread;
  // A word that other notes have is more likely about those.
  if (found || asked.subject?.unknown.join(" ") !== own.plan.subject || subject.unknown.length !== 1) return found;
  // It may be a condition that none meets, or no condition at all. The answer is true either way.
  const lacking = { words: `“${subject.unknown[0]}”`, ids: new Set<number>() };
  return { ...(await countNotes({ ...own, subject: null }, named, lacking)), isUnsure: true };
}
