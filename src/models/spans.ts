/** Finds the words of a passage that answer a question, with a RoBERTa model trained on SQuAD 2. */
import type { Span } from "../ipc/model-types.ts";
import { tokenize } from "./encoding.ts";
import type { Encoder } from "./engines/engine.ts";

const LONGEST_SPAN = 30;
const LONGEST_QUESTION = 64;
/** Windows overlap, so that every answer is whole in one of them, with some context. */
const OVERLAP = 128;
const MOST_WINDOWS = 8;
/** How far below no answer a passage without words scores. JSON has no infinity. */
const NO_WORDS = 100;

export async function readPassage(encoder: Encoder, question: string, passage: string): Promise<Span> {
  const { before, after } = encoder.frame;
  const asked = (await tokenize(encoder, question.trim(), LONGEST_QUESTION)).slice(0, LONGEST_QUESTION);
  const first = [...before, ...asked, ...after, ...after];
  const room = encoder.tokens - first.length - after.length;
  const tokens = await tokenize(encoder, passage, room * MOST_WINDOWS);
  const places = tokenPlaces(
    passage,
    tokens.map((token) => encoder.spelling!(token).length),
  );
  let best: Span | undefined;
  for (let window = 0; window < MOST_WINDOWS; window++) {
    const from = window * (room - OVERLAP);
    const logits = await encoder.encode([...first, ...tokens.slice(from, from + room), ...after]);
    const span = bestSpan(logits, first.length, places.slice(from, from + room));
    if (!best || span.score - span.noAnswer > best.score - best.noAnswer) best = span;
    if (from + room >= tokens.length) break;
  }
  return best!;
}

type Place = { start: number; end: number };

/**
 * Where each token of a byte-level vocabulary lies, given their lengths in UTF-8 bytes. A token that is part of a
 * character gets all of it, and white space belongs to none.
 */
export function tokenPlaces(text: string, lengths: number[]): Place[] {
  let [at, excess] = [0, 0];
  let previous = 0;
  return lengths.map((length) => {
    const start = excess > 0 ? previous : at;
    for (excess -= length; excess < 0 && at < text.length; ) {
      const point = text.codePointAt(at)!;
      excess += point < 0x80 ? 1 : point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;
      previous = at;
      at += point < 0x10000 ? 1 : 2;
    }
    const piece = text.slice(start, at).trimStart();
    return { start: at - piece.length, end: at - piece.length + piece.trimEnd().length };
  });
}

/** `logits` has a start and an end logit for each token, and the passage's tokens begin at `offset`. */
function bestSpan(logits: ArrayLike<number>, offset: number, places: Place[]): Span {
  const noAnswer = logits[0]! + logits[1]!;
  const words = places.flatMap((place, at) => (place.end > place.start ? { ...place, at: offset + at } : []));
  let best: Span | undefined;
  for (const [index, first] of words.entries()) {
    for (const last of words.slice(index, index + LONGEST_SPAN)) {
      if (last.at - first.at >= LONGEST_SPAN) break;
      const score = logits[2 * first.at]! + logits[2 * last.at + 1]!;
      if (!best || score > best.score) best = { start: first.start, end: last.end, score, noAnswer };
    }
  }
  return best ?? { start: 0, end: 0, score: noAnswer - NO_WORDS, noAnswer };
}
