/** The parts of the passages that were found, as far as they may be quoted, each with what speaks for it as the answer. */

import type { BlockText } from "../../document/blocks.ts";
import { envelopeOf } from "../../document/mail.ts";
import { keptSegmentsOf, wordCount, wordsIn } from "../../document/segments.ts";
import { readableText, type Unit, unitsOf } from "../../document/units.ts";
import { analyse } from "../../language/analyse.ts";
import { asksFor } from "../../language/cues.ts";
import { contains, matchParts, sendersOf } from "../../search/reading.ts";
import type { AnalysedQuery, Found, Retrieved } from "../../search/search.ts";
import type { Store } from "../../store/store.ts";
import type { Features } from "../../vectors/linear.ts";

/** `span` is the answer's own words, where the reader found them here. `sender` is set in a message. */
export type Piece = {
  from: Found;
  units: Unit[];
  text: string;
  words: number;
  features: Features;
  span?: string;
  sender?: string;
};

export const DIGIT: RegExp = /\p{Nd}/u;
/** What a note has struck out is no longer what it says. */
const STRUCK = /^~~[^~]*~~\W*$/;
/** As the label of a link is, on a line of its own. */
const LONE_WORD = /^[\p{Script=Latin}]+$/u;

/** Whether one line can settle it: it asks for a figure, a name or a place, and not for a way or a reason. */
export function asksForFact({ text, language }: AnalysedQuery): boolean {
  return asksFor("figure", text, language) || asksFor("fact", text, language);
}

/** A field is quoted where the question names it or has a word that only it has, or the note has nothing else. */
function isAskedFor(
  field: Unit,
  { hit, passage }: Found,
  note: BlockText,
  { terms, language }: AnalysedQuery,
): boolean {
  const said = analyse(field.text, language).terms;
  const asked = terms.filter((term) => contains(said, term));
  if (asked.length > 0) {
    const prose = unitsOf(note, passage).filter(({ kind }) => kind !== "field");
    const others = analyse(`${hit.title}\n${readableText(prose)}`, language).terms;
    const name = analyse(field.text.split(":", 1)[0]!, language).terms;
    if (asked.some((term) => contains(name, term) || !contains(others, term))) return true;
  }
  const isOnlyFields =
    note.text.length < 4000 && unitsOf(note, { start: 0, end: note.text.length }).every(({ kind }) => kind === "field");
  // Logseq's pages say what they are about in a field.
  const isProse = wordCount(field.text) > 8;
  return isProse || (isOnlyFields && !/^(?:title|created|modified|updated|date):|\/|\.\w{3,4}$/i.test(field.text));
}

/**
 * A header needs a word of the question that the title lacks. The sender is named above the quotation, so that line is
 * quoted only where the question is about nothing else in the message, as when it asks for an address.
 */
function isHeaderWanted({ start, end, text }: Unit, { hit, noteText, passage }: Found, query: AnalysedQuery): boolean {
  const termsOf = (words: string) => analyse(words, query.language).terms;
  const [said, title] = [termsOf(text), termsOf(hit.title)];
  if (!query.terms.some((term) => contains(said, term) && !contains(title, term))) return false;
  const rest = start === 0 ? termsOf(noteText.slice(end, passage.end)) : "";
  return !query.terms.some((term) => contains(rest, term) && !contains(said, term));
}

/** `envelope` is the length of a message's headers. */
function isQuotable(unit: Unit, from: Found, note: BlockText & { envelope: number }, query: AnalysedQuery): boolean {
  if (unit.start < note.envelope) return isHeaderWanted(unit, from, query);
  if (unit.kind === "field") return isAskedFor(unit, from, note, query);
  const isLabel = unit.kind === "sentence" && LONE_WORD.test(unit.text) && note.text[unit.start] === "[";
  return !STRUCK.test(unit.text) && !(isLabel && !unit.marker);
}

/** In reading order within each passage. Where nothing is fit to quote, everything is. */
export async function piecesOf(store: Store, found: Found[], retrieved: Retrieved): Promise<Piece[]> {
  const { query, embedding } = retrieved;
  const stored = await store.blocks([...new Set(found.map(({ passage }) => passage.documentId))]);
  const senders = await sendersOf(store, found);
  const vectors = await store.segmentVectors(embedding ? found.map(({ passage }) => passage.id) : []);
  const best = Math.max(...found.map(({ candidate }) => candidate.score));
  const asksFigure = asksFor("figure", query.text, query.language);
  const pieces = (isChoosy: boolean): Piece[] =>
    found.flatMap((from) => {
      const { passage, candidate, revision, noteText } = from;
      const sender = senders.get(passage.documentId);
      const envelope = sender !== undefined ? envelopeOf(noteText).length : 0;
      const note = { text: noteText, blocks: revision ?? stored.get(passage.documentId) ?? [], envelope };
      const segments = keptSegmentsOf(note, passage);
      // What a note embeds has the candidate of the passage that embeds it.
      const isOwn = candidate.id === passage.id;
      const matches = matchParts(segments, isOwn ? vectors.get(passage.id) : undefined, candidate, retrieved);
      return matches.flatMap(({ units: all, ...match }, at) => {
        const units = all.filter((unit) => !isChoosy || isQuotable(unit, from, note, query));
        const [text, words] = [readableText(units), wordsIn(units)];
        const logits = (isOwn ? (candidate.excerpts ?? []) : []).flatMap(({ first, last, logit }) =>
          first <= at && at <= last ? logit : [],
        );
        const features = {
          ...match,
          passage: Math.log(candidate.score / best),
          /** Its best excerpt against its passage's best. */
          excerpt: logits.length > 0 ? Math.max(...logits) - candidate.signals.logit! : 0,
          opens: Number(at === 0),
          length: Math.log1p(words),
          figure: Number(asksFigure && DIGIT.test(text)),
        };
        return units.length > 0 ? { from, units, text, words, features, sender } : [];
      });
    });
  const choosy = pieces(true);
  return choosy.length > 0 ? choosy : pieces(false);
}
