/** The items of a list that a question asks for: those of its period, open or ticked, or with its other words. */

import { lineage } from "../../document/blocks.ts";
import { hasCue } from "../../language/cues.ts";
import { findDate, yearNamed } from "../../language/dates.ts";
import { describePeriod } from "../../language/periods.ts";
import { wordingOf } from "../../language/wording.ts";
import { contains } from "../../search/reading.ts";
import type { Subject } from "../../timeline/subject.ts";
import type { Scored } from "../../timeline/telling.ts";
import type { Plan } from "../plan/plan.ts";
import type { NoteList } from "./note-lists.ts";
import { negationsIn } from "./spread.ts";

/** `conditions` say what the items were chosen by. `unsaid` are the question's words that the list has nowhere. */
export type Narrowed = { lines: Scored[]; conditions: string[]; unsaid: string[] };

/** Of the items, for the list to count as dated or as a list of tasks. */
const MOST = 0.8;

/** Its own date, or the year that it stands under. */
export function timeOf({ text, block }: Scored): string | undefined {
  return findDate(text) ?? lineage(block).flatMap(({ name }) => yearNamed(name ?? "") ?? [])[0];
}

export function narrowed(plan: Plan, subject: Subject, { terms }: NoteList, all: Scored[]): Narrowed {
  const { period, wording } = plan;
  const asks = (name: "done" | "undone" | "listed", text = wording.question): boolean =>
    hasCue(name, wordingOf(text), wording.language);
  const areMost = (passes: (line: Scored) => unknown): boolean => all.filter(passes).length >= MOST * all.length;
  const tests: [string, (line: Scored) => boolean][] = [];
  if (period && areMost(({ text }) => findDate(text))) {
    const isWithin = (date: string | null): boolean => date !== null && date >= period.since && date <= period.until;
    tests.push([`dated ${describePeriod(period)}`, ({ text }) => isWithin(findDate(text))]);
  }
  const negations = negationsIn(plan);
  const isOpen = asks("undone") ? negations.length === 0 : negations.length > 0;
  const status = areMost(({ block }) => block.task) && (asks("undone") || asks("done")) && (isOpen ? "open" : "done");
  if (status) tests.push([status, ({ block }) => block.task?.status === status]);
  const left = subject.terms.flatMap(({ term }) => (contains(terms, term) || term.ofTime ? [] : term));
  const ofItems = left.filter((term) => all.some((line) => contains(line.terms, term)));
  // One item may have a word by chance, as a title may have "read". A name is meant.
  const names = ofItems.filter(({ word }) => /^[\p{Lu}\d]/u.test(word.typed));
  const typed = [...new Set(names.map(({ word }) => word.typed))].join(" ");
  const found = (line: Scored): number => names.filter((term) => contains(line.terms, term)).length;
  // Names that no item has together are alternatives.
  const most = Math.max(...all.map(found));
  if (names.length > 0)
    tests.push([`with ${most < names.length ? "some of " : ""}“${typed}”`, (line) => found(line) === most]);
  const unsaid = [...left.flatMap((term) => (names.includes(term) ? [] : term.word.typed)), ...subject.unknown];
  if (!status) unsaid.unshift(...negations.filter((word) => !terms.includes(` ${word} `)));
  return {
    lines: all.filter((line) => tests.every(([, passes]) => passes(line))),
    conditions: tests.map(([name]) => name),
    unsaid: [...new Set(unsaid)]
      .filter((word) => !asks("listed", word))
      .filter((word) => !status || !(asks("undone", word) || asks("done", word))),
  };
}
