/** Has the reader find the answer's own words in the likeliest passages. */

import type { Reader } from "../../models/model.ts";
import type { Found } from "../../search/search.ts";
import type { Piece } from "./pieces.ts";

/** `margin` is how much better the reader found its span than no answer. */
export async function withSpans(
  pieces: Piece[],
  passages: Found[],
  question: string,
  reader: Reader,
  signal?: AbortSignal,
): Promise<Piece[]> {
  const parts = passages.map((passage) => pieces.filter(({ from }) => from === passage));
  const texts = parts.map((own) => own.map(({ text }) => text).join("\n"));
  const spans = await reader.read(question, texts, signal);
  const margins = spans.map(({ score, noAnswer }) => score - noAnswer);
  const worst = Math.min(...margins);
  const found = new Map<Piece, string>();
  for (const [at, { start, end }] of spans.entries()) {
    let offset = 0;
    const inside = parts[at]!.find(({ text }) => {
      offset += text.length + 1;
      return offset > start;
    });
    if (inside) found.set(inside, texts[at]!.slice(start, Math.min(end, offset - 1)).trim());
  }
  return pieces.map((piece) => {
    const [span, margin] = [found.get(piece), margins[passages.indexOf(piece.from)] ?? worst];
    const features = { margin, hasSpan: Number(found.has(piece)), spanMargin: found.has(piece) ? margin - worst : 0 };
    return { ...piece, span, features: { ...piece.features, ...features } };
  });
}
