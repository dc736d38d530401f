/** What a text shows of other notes: `![[a#^b]]`, Logseq's `{{embed …}}` and its `((block references))`. */

import type { Block } from "../document/blocks.ts";
import { blocksIn } from "../document/blocks.ts";
import type { Range } from "../document/ranges.ts";
import { resolverFor } from "../graph/links.ts";
import type { Note, View } from "../graph/notes.ts";
import type { StoredPassage } from "../store/documents.ts";
import { findAnchor } from "./section.ts";

/** `range` is the part of `text` that is shown, in place of the link at `offset`. */
export type Embed = { offset: number; note: Note; text: string; passages: StoredPassage[]; range: Range };

/** The embeds in a range of a note. One that names no note in view, or no part of it, is left out. */
export async function embedsIn(view: View, host: Note, within: Range, most: number): Promise<Embed[]> {
  const { store } = view;
  const blocksOf = async ({ id }: Note): Promise<Block[]> => (await store.blocks([id])).get(id) ?? [];
  const wanted = blocksIn(await blocksOf(host), within)
    .flatMap(({ links = [] }) => links.filter(({ offset }) => offset >= within.start && offset < within.end))
    .flatMap(({ target, kind, offset, anchor = "" }) => {
      if (target.startsWith("((")) return { offset, target, anchor: `^${target.slice(2, -2)}` };
      return kind === "embed" ? { offset, target, anchor } : [];
    })
    .slice(0, most);
  const resolve = await resolverFor(
    view,
    wanted.flatMap(({ target }) => target || []),
  );
  const embeds: Embed[] = [];
  for (const { offset, target, anchor } of wanted) {
    const note = target === "" ? host : resolve({ target, kind: "embed" }, host);
    const embedded = note && (await store.texts([note.id])).get(note.id);
    if (!note || !embedded) continue;
    const passages = await store.passagesOf(note.id);
    const page = passages.filter((passage) => anchor === `page=${passage.page}`);
    const blocks = await blocksOf(note);
    const start = blocks.find(({ kind, isHeader }) => !(kind === "field" && isHeader))?.start ?? embedded.length;
    const range = page[0]
      ? { start: page[0].start, end: page.at(-1)!.end }
      : anchor
        ? findAnchor({ text: embedded, blocks }, anchor)
        : { start, end: embedded.trimEnd().length };
    if (range && range.end > range.start) embeds.push({ offset, note, text: embedded, passages, range });
  }
  return embeds;
}
