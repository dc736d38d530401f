/** Which stretches of the passages that were found may be quoted at all. */

import type { BlockText } from "../../document/blocks.ts";
import { type Unit, unitsOf } from "../../document/units.ts";
import { analyse } from "../../language/analyse.ts";
import { type AnalysedQuery, type Found, hitOf, isTemplate, timeliness } from "../../search/search.ts";
import type { Store } from "../../store/store.ts";
import type { Prepared } from "../prepare.ts";
import { contains } from "./features.ts";
import { type Stretch, stretchesOf, wordCount } from "./stretches.ts";

const PASSAGES = 9;
const NOTES_IN_OVERVIEW = 6;
const PASSAGES_OF_A_NOTE = 12;
/** What a note has struck out is no longer what it says. */
const STRUCK = /^~~[^~]*~~\W*$/;

/** Those that pass, or all if none does. */
function preferring<T>(all: T[], passes: (each: T) => boolean): T[] {
  return all.some(passes) ? all.filter(passes) : all;
}

/** For an overview no passage of a note is better than another, so each note is looked at from its start. */
async function wholeNotes(store: Store, found: Found[]): Promise<Found[]> {
  const entries = Map.groupBy(found, ({ passage, hit }) => `${passage.documentId} ${hit.date}`);
  const whole: Found[] = [];
  for (const matched of [...entries.values()].slice(0, NOTES_IN_OVERVIEW)) {
    const first = matched[0]!;
    const others = (first.revision ? [] : await store.passagesOf(first.passage.documentId))
      .filter(({ id }) => !matched.some(({ passage }) => passage.id === id))
      .map((passage) => ({
        ...first,
        passage,
        hit: { ...first.hit, ...hitOf(first.candidate.document, passage, first.noteText, first.hit.score) },
      }));
    whole.push(
      ...[...matched, ...others.filter(({ hit }) => hit.date === first.hit.date)].slice(0, PASSAGES_OF_A_NOTE),
    );
  }
  return whole;
}

/** Tells a stretch that is mostly what half of these notes or entries say, but for figures and addresses. */
function boilerplateOf(stretches: Stretch[]): (stretch: Stretch) => boolean {
  const formOf = ({ text }: Unit): string =>
    text
      .replace(/\S*[\d/]\S*|\w+\.\w\S*/g, "")
      .trim()
      .toLowerCase();
  const entries = Map.groupBy(stretches, ({ from: { passage, hit } }) => `${passage.documentId} ${hit.date}`);
  const forms = [...entries.values()].flatMap((some) => [...new Set(some.flatMap(({ units }) => units.map(formOf)))]);
  const counts = Map.groupBy(forms, (form) => form);
  const repeats = (unit: Unit): boolean => counts.get(formOf(unit))!.length >= Math.max(2, entries.size / 2);
  return ({ units, words }) =>
    2 * units.filter(repeats).reduce((total, { text }) => total + wordCount(text), 0) > words;
}

/** Fields are quoted where the question asks about one, or the note has nothing else. */
function isAskedFor(field: Unit, { hit }: Found, note: BlockText, { terms, language }: AnalysedQuery): boolean {
  const [said, title] = [analyse(field.text, language).terms, analyse(hit.title, language).terms];
  if (terms.some((term) => contains(said, term) && !contains(title, term))) return true;
  const isOnlyFields =
    note.text.length < 4000 && unitsOf(note, { start: 0, end: note.text.length }).every(({ kind }) => kind === "field");
  // Logseq's pages say what they are about in a field.
  const isProse = wordCount(field.text) > 8;
  return isProse || (isOnlyFields && !/^(?:title|created|modified|updated|date):|\/|\.\w{3,4}$/i.test(field.text));
}

export async function eligibleStretches(store: Store, { found, retrieved, lastAnswer }: Prepared): Promise<Stretch[]> {
  const { query, evidence } = retrieved;
  // A blank form is no answer, nor is a note of another day to a question about "yesterday".
  const filled = preferring(found, ({ hit }) => !isTemplate(hit.path, query));
  const isDated = query.period?.relative || evidence.broad;
  const timely = preferring(filled, ({ candidate }) => !isDated || timeliness(candidate, query.period) >= 0.6);
  const passages = evidence.broad ? await wholeNotes(store, timely) : timely.slice(0, PASSAGES);
  const stored = await store.blocks([...new Set(passages.map(({ passage }) => passage.documentId))]);
  const stretches = (isChoosy: boolean): Stretch[] =>
    passages.flatMap((from) => {
      const note = { text: from.noteText, blocks: from.revision ?? stored.get(from.passage.documentId) ?? [] };
      const keeps = (unit: Unit): boolean =>
        unit.kind === "field" ? isAskedFor(unit, from, note, query) : !STRUCK.test(unit.text);
      return stretchesOf(
        from,
        unitsOf(note, from.passage).filter((unit) => !isChoosy || keeps(unit)),
      );
    });
  let all = stretches(true);
  if (all.length === 0) all = stretches(false);
  const isBoilerplate = evidence.broad ? boilerplateOf(all) : () => false;
  const said = lastAnswer?.replaceAll("*", "") ?? "";
  const isNew = ({ units }: Stretch): boolean => !units.every(({ text }) => said.includes(text.replaceAll("*", "")));
  return preferring(all, (stretch) => !isBoilerplate(stretch) && (isNew(stretch) || !lastAnswer));
}
