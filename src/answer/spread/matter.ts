/** Which parts of the notes are about the matter that was asked for, each judged by itself. */

import { type Block, lineage } from "../../document/blocks.ts";
import { plainText } from "../../document/inline.ts";
import { lineSays } from "../../language/cues.ts";
import { sentencesOf } from "../../language/sentences.ts";
import type { Line } from "../../timeline/lines.ts";
import { coverageOf, coverageOfText, type Subject } from "../../timeline/subject.ts";
import { TELLING } from "../../timeline/telling.fitted.ts";
import type { Told } from "../../timeline/telling.ts";
import { type Features, weightedSum } from "../../vectors/linear.ts";
import { sum } from "../../vectors/numbers.ts";
import { keyOf } from "./spread.ts";

/** A list item with all that is under it, or a paragraph. `labels` are the item's text, and a heading that names the matter. */
export type Topic = { lines: Told[]; labels: string[]; features: Features };
/** `odds` are against the best topic. */
export type Weighed = Topic & { odds: number };

/** In characters. A shorter item, such as "Agenda" or a speaker's name, only contains topics. */
export const SHORTEST_LABEL = 20;
const LONGEST_LABEL = 400;
/** The share of the subject from which a heading names the matter. */
const NAMING = 0.25;
const OF_BEST_LINE = ["own", "coverage", "passage", "meaning", "excerpt"];

function isLabel({ kind, textStart, textEnd }: Block): boolean {
  return kind === "item" && textEnd - textStart >= SHORTEST_LABEL;
}

export function topicBlockOf({ block }: Line): Block {
  const above = lineage(block);
  return above.find(isLabel) ?? above.findLast(({ kind }) => kind === "item") ?? block;
}

export function sectionOf({ entry, from }: Told): string {
  return `${keyOf(entry)} ${from.hit.heading}`;
}

/** In the order of their lines. `named` is a heading that is known to name the matter. */
export function topicsOf(lines: Told[], subject: Subject, named?: string): Topic[] {
  return Array.from(Map.groupBy(lines, topicBlockOf), ([block, own]) => {
    const { noteText, hit } = own[0]!.from;
    const most = (name: string): number => Math.max(...own.map(({ features }) => features[name] ?? 0));
    const end = Math.min(block.textEnd, block.textStart + LONGEST_LABEL);
    const item = isLabel(block) ? plainText(noteText.slice(block.textStart, end)) : "";
    const heading = plainText(hit.heading.split(" > ").at(-1) || hit.title);
    const inHeading = coverageOfText(subject, heading);
    const features = {
      ...Object.fromEntries(OF_BEST_LINE.map((name) => [name, most(name)])),
      whole: coverageOf(subject, own.map(({ above, terms }) => above + terms).join("")),
      label: Math.max(own.length > 1 ? coverageOfText(subject, item) : 0, inHeading),
      size: Math.log(sum(own.map(({ words }) => words)) + 1),
    };
    return {
      lines: own,
      labels: [item, inHeading >= NAMING || heading === named ? heading : ""].filter(Boolean),
      features,
    };
  });
}

export function weighed(topics: Topic[]): Weighed[] {
  const scores = topics.map(({ features }) => weightedSum(TELLING.matter, features));
  const top = scores.reduce((most, each) => Math.max(most, each), -Infinity);
  return topics.map((topic, at) => ({ ...topic, odds: Math.exp(scores[at]! - top) }));
}

export function likeliest(topics: Weighed[], count: number): Weighed[] {
  return topics.toSorted((a, b) => b.odds - a.odds).slice(0, count);
}

/** Of a line on several matters: the sentences with the subject, and those after them that weigh or settle something. */
export function saidOn(subject: Subject, text: string): string {
  const { language } = subject;
  const sentences = sentencesOf(text).map(({ start, end }) => text.slice(start, end));
  const names = (sentence: string): boolean => coverageOfText(subject, sentence) > 0;
  const first = sentences.findIndex(names);
  // "It suits the roof" goes on from what stands before it.
  if (first < 0 || lineSays("refers", sentences[first]!, language)) return text;
  const goesOn = (sentence: string): boolean =>
    /[?？]/.test(sentence) ||
    (["settles", "reverses", "leavesOpen"] as const).some((cue) => lineSays(cue, sentence, language));
  return sentences
    .slice(first)
    .filter((sentence) => names(sentence) || goesOn(sentence))
    .join(" ");
}
