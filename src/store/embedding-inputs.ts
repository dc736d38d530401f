/** What an embedder is given for a passage. It gets no secret: a remote one would have it, and closeness could confirm a guess. */

import type { BlockText } from "../document/blocks.ts";
import { redactBlocks } from "../document/secrets/blocks.ts";
import { concealName, redact, withoutPlaceholders } from "../document/secrets/redact.ts";
import { inContext, segmentsOf } from "../document/segments.ts";
import type { NewPassage, StoredPassage } from "./documents.ts";
import type { EmbeddingInput } from "./store.ts";

type PassageInputs = (passage: Pick<NewPassage, "start" | "end" | "heading">) => string[];

/** One text for each segment, or the headings of a passage that has none. It changes the blocks of a text with secrets. */
function inputsIn(title: string, { text, blocks }: BlockText): PassageInputs {
  const redaction = redact(text, "");
  const document = {
    text: redaction.text,
    blocks: redaction.values.size > 0 ? redactBlocks(blocks, redaction) : blocks,
  };
  return ({ start, end, heading }) => {
    const names = { title: concealName(title, text), heading: concealName(heading, text) };
    const segments = segmentsOf(document, { start: redaction.offsetOf(start), end: redaction.offsetOf(end) });
    return (segments.length > 0 ? segments : [[]]).map((parts) => withoutPlaceholders(inContext(names, parts.flat())));
  };
}

/** One input for each key, in the order of the passages. */
export function distinctInputs(
  passages: StoredPassage[],
  documents: Map<number, BlockText & { title: string }>,
): EmbeddingInput[] {
  const inputs = new Map<string, string[]>();
  for (const [id, own] of Map.groupBy(passages, ({ documentId }) => documentId)) {
    const document = documents.get(id)!;
    const textsOf = inputsIn(document.title, document);
    for (const passage of own) inputs.getOrInsertComputed(passage.vectorKey, () => textsOf(passage));
  }
  return Array.from(inputs, ([key, texts]) => ({ key, texts }));
}
