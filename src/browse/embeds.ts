/** What a text shows of other notes: `![[a#^b]]`, Logseq's `{{embed …}}` and its `((block references))`. */

import { readFrontMatter } from "../document/front-matter.ts";
import type { Range } from "../document/outline.ts";
import { proseOf, withoutInlineCode } from "../formats/markdown.ts";
import { resolverFor } from "../graph/links.ts";
import type { Note, View } from "../graph/notes.ts";
import type { StoredPassage } from "../store/documents.ts";
import { findAnchor } from "./section.ts";

/** `range` is the part of `text` that is shown, in place of `written`. */
export type Embed = { written: string; note: Note; text: string; passages: StoredPassage[]; range: Range };

const EMBED = /!\[\[([^[\]\n]{1,500})\]\]|\{\{\{?embed \[\[([^[\]\n]{1,500})\]\] *\}\}\}?|\(\(([\da-f-]{36})\)\)/g;

/** The embeds in a range of a note. One that names no note in view, or no part of it, is left out. */
export async function embedsIn(view: View, host: Note, text: string, within: Range, most: number): Promise<Embed[]> {
  const { store } = view;
  const prose = withoutInlineCode(proseOf(text).prose).slice(within.start, within.end);
  const wanted = Array.from(prose.matchAll(EMBED), ([written, link, page, block]) => {
    const [, name = "", anchor = ""] = /^([^#|]*)(?:#([^|]*))?/.exec((link ?? page ?? "").replace("\\|", "|"))!;
    return block ? { written, target: written, anchor: `^${block}` } : { written, target: name.trim(), anchor };
  }).slice(0, most);
  const resolve = await resolverFor(
    view,
    wanted.flatMap(({ target }) => target || []),
  );
  const embeds: Embed[] = [];
  for (const { written, target, anchor } of wanted) {
    const note = target === "" ? host : resolve({ target, kind: "embed" }, host);
    const embedded = note && (await store.texts([note.id])).get(note.id);
    if (!note || !embedded) continue;
    const passages = await store.passagesOf(note.id);
    const page = passages.filter((passage) => anchor === `page=${passage.page}`);
    const start = embedded.length - embedded.slice(readFrontMatter(embedded).end).trimStart().length;
    const range = page[0]
      ? { start: page[0].start, end: page.at(-1)!.end }
      : anchor
        ? findAnchor({ path: note.path, text: embedded, passages }, anchor.trim())
        : { start, end: embedded.trimEnd().length };
    if (range && range.end > range.start) embeds.push({ written, note, text: embedded, passages, range });
  }
  return embeds;
}
