/** The material for a question whose answer is spread over the notes or over time, and what each kind's step is given. */

import { wordsIn } from "../../language/all.ts";
import { dataOf } from "../../language/languages.ts";
import { wordingOf } from "../../language/wording.ts";
import { analyseQuery, type Retrieved } from "../../search/search.ts";
import type { Scope } from "../../store/store.ts";
import type { Workspace } from "../../store/workspace.ts";
import type { Entry, Within } from "../../timeline/entries.ts";
import { type Subject, subjectOf } from "../../timeline/subject.ts";
import { bestFirst, type Scored } from "../../timeline/telling.ts";
import type { Plan } from "../plan/plan.ts";

/** Lines in the order in which they are shown. Those of one entry or list stand together. */
export type Section = { title?: string; lines: Scored[] };

export type Spread = {
  /** What follows from the notes as a whole, such as a count. It opens the answer, and a model is told it. */
  finding?: string;
  /** For a model: the date of everything that was counted. */
  matches?: string;
  sections: Section[];
  /** What is left out, and the command that shows it. */
  closing?: string;
  /** What a model is shown besides, while there is room. */
  others: Scored[];
  /** Where every match matters: the entries that were read, and how many there are. */
  bearing?: { entries: Entry[]; of: number };
  /** The lines are whole items of a list, and are never cut. */
  isList?: boolean;
  /** The finding is true of the notes' words, but may not be what was asked. */
  isUnsure?: boolean;
  /** It has no finding, but plainly answers the question, whatever the search made of its passages. */
  isSure?: boolean;
};

/** `within` is narrowed to the plan's period, and `whole` is not. */
export type Asked = {
  workspace: Workspace;
  plan: Plan;
  within: Within;
  whole: Scope;
  retrieved: Retrieved;
  subject: Subject | null;
};

export async function subjectFor(
  { store }: Workspace,
  words: string,
  scope: Scope,
  isBare = false,
): Promise<Subject | null> {
  return words === "" ? null : subjectOf(store, await analyseQuery(store, words, scope), scope, isBare);
}

export function keyOf({ document, date }: Entry): string {
  return `${document.id} ${date}`;
}

/** Undefined when these lines are from all the entries that matter. */
export function basedOn({ bearing }: Spread, lines: Scored[]): { notes: number; of: number } | undefined {
  const shown = new Set(lines.map(({ entry }) => keyOf(entry)));
  const notes = bearing?.entries.filter((entry) => shown.has(keyOf(entry))).length ?? 0;
  return bearing && notes < bearing.of ? { notes, of: bearing.of } : undefined;
}

/** For a caller who asks for so many passages. The first section comes first, and one list stays whole. */
export function limited(spread: Spread, limit: number, plan: Plan): Spread {
  const { sections, others, isList } = spread;
  const best = [...sections.map(({ lines }) => lines), others].flatMap(bestFirst);
  const kept = new Set([...new Set(best.map(({ from }) => from.passage.id))].slice(0, limit));
  const isKept = ({ from }: Scored): boolean => kept.has(from.passage.id);
  const cut = sections.map((each, at) => (isList && at === 0 ? each : { ...each, lines: each.lines.filter(isKept) }));
  const isCut = cut.some(({ lines }, at) => lines.length < sections[at]!.lines.length);
  const closing =
    isCut && !isList
      ? `Only ${counted(kept.size, "passage is", "passages are")} shown. ${timelineCommand(plan)} shows more.`
      : spread.closing;
  return { ...spread, sections: cut, others: others.filter(isKept), closing };
}

export function negationsIn({ wording: { question, language } }: Plan): string[] {
  const negations = wordsIn(dataOf(language).statements?.negations);
  const words = wordingOf(question.replace(/n['’]t\b/g, " not")).split(" ");
  return words.filter((word) => negations.includes(word));
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

/** Without anything that a shell, a flag or a query would take for its own. */
export function plainWords(text: string): string {
  return text
    .replace(/['’]s\b/g, "")
    .replace(/[^\p{L}\p{N}\p{M}._ -]+/gu, " ")
    .replace(/(?<!\S)-+/g, "")
    .replace(/ +/g, " ")
    .trim();
}

export function timelineCommand({ subject, period }: Plan): string {
  const words = plainWords(subject);
  return `\`${["brain timeline", words, period && `--since ${period.since} --until ${period.until}`].filter(Boolean).join(" ")}\``;
}
