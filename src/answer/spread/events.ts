/** A question about doing something is not answered by a line that only plans or denies it. */

import { lineSays } from "../../language/cues.ts";
import { sentencesOf } from "../../language/sentences.ts";
import { coverageOfText, isName, type Subject } from "../../timeline/subject.ts";
import type { Scored } from "../../timeline/telling.ts";
import type { Asked } from "./spread.ts";

/** Each sentence that has the subject, as far as the end of the clause where it stands. */
function namingParts(text: string, subject: Subject): string[] {
  return sentencesOf(text).flatMap(({ start, end }) => {
    const clauses = text.slice(start, end).split(/(?<=[,;，；])/);
    const at = clauses.findIndex((each) => coverageOfText(subject, each) > 0);
    return at < 0 ? [] : clauses.slice(0, at + 1).join("");
  });
}

/** `unreal` has one line of each entry that is no event. */
export function eventsAmong(
  { plan }: Asked,
  subject: Subject,
  entries: Scored[][],
): { events: Scored[][]; unreal: Scored[] } {
  const isDenied = (text: string): boolean => lineSays("unreal", text, subject.language);
  const isUnreal = ({ text, own, block }: Scored): boolean => {
    const parts = own > 0 ? namingParts(text, subject) : [];
    return parts.length > 0 && (block.task?.status === "open" || parts.every(isDenied));
  };
  const isOfWords = plan.cues.mention || isDenied(plan.wording.question);
  const { true: unreal = [], false: events = [] } = Object.groupBy(entries, (lines) => `${lines.every(isUnreal)}`);
  return isOfWords || events.length === 0
    ? { events: entries, unreal: [] }
    : { events, unreal: unreal.map(([line]) => line!) };
}

/** For "when did I last see Ann", which any line about Ann would answer. Else empty. */
export function byNameAlone({ plan }: Asked, { terms }: Subject): string {
  const isBare = !plan.cues.mention && terms.every(({ term }) => isName(term));
  return isBare ? "This goes by the name alone, whatever an entry says." : "";
}
