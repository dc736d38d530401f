/** What a question may take from the turns before it. */

import type { Reading } from "./reading.ts";
import { subjectWords } from "./subject.ts";

const MOST_TOPIC_WORDS = 12;

/**
 * `lead` is the last question that stood alone, and `timed` the last since then that named a time. `first` is the subject
 * to ask about again, and `all` adds the latest follow-up's to the lead's.
 */
export function topicOf(earlier: Reading[]): { first: string; all: string; lead?: Reading; timed?: Reading } {
  const asked = earlier.filter(({ kind }) => kind !== "small-talk");
  const start = Math.max(
    0,
    asked.findLastIndex(({ follows }) => !follows),
  );
  const latest = asked.slice(start + 1).findLast(({ kind, hasSubject }) => hasSubject && kind !== "reformat");
  const subjectOf = (...some: (Reading | undefined)[]): string => {
    const words = some.flatMap((each) =>
      each?.hasSubject ? subjectWords(each.wording, each.kind, each.wording.time) : [],
    );
    return [...new Set(words)].slice(0, MOST_TOPIC_WORDS).join(" ");
  };
  // "And Bluesky?" has taken the first one's place, while "what did it cost?" has not.
  const first = latest && isElliptical(latest) ? subjectOf(latest) : subjectOf(asked[start]);
  const timed = asked.slice(start).findLast(({ wording }) => wording.features.plainTime);
  return { first, all: subjectOf(asked[start], latest), lead: asked[start], timed };
}

/** "And in 2022?" asks what the question before it asked. "How much was that?" asks something else. */
export function isElliptical({ wording: { cues, words, time: named } }: Reading): boolean {
  const time = named?.words.split(" ") ?? [];
  const spent = new Set([cues.connects, cues.first, cues.last, time].flat());
  const left = words.filter(({ folded, kind }) => !spent.has(folded) && kind !== "character" && kind !== "whole");
  return (time.length > 0 || cues.connects !== undefined) && !cues.refers && !cues.which && left.length <= 2;
}
