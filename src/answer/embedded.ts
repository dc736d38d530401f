/** Gives each source what it embeds, as a source of its own right after it. That is cited to its own file. */

import { type Embed, embedsIn } from "../browse/embeds.ts";
import { citationName } from "../document/citations.ts";
import { MAY_EMBED } from "../document/wikilinks.ts";
import { type View, withFacts } from "../graph/notes.ts";
import { checkDocuments } from "../origins/freshness.ts";
import { type Found, hitOf } from "../search/search.ts";
import type { Workspace } from "../store/workspace.ts";
import type { Prepared } from "./prepare.ts";
import { FRAME_TOKENS, type Shown, shownTokens } from "./widen.ts";

const MOST_EMBEDS = 20;
const DEEPEST = 3;
/** Of the budget for sources. */
const SHARE = 0.4;

/** The embedded part as a passage, cut after a line where it is longer than the room for it. */
function partOf(
  { note, text, passages, range }: Embed,
  host: Shown,
  tokens: number,
): (Pick<Found, "passage"> & Shown) | null {
  const whole = text.slice(range.start, range.end);
  const fits = whole.slice(0, Math.max(0, Math.floor((whole.length * tokens) / shownTokens(whole))));
  const length =
    fits.length === whole.length ? whole.length : Math.max(fits.lastIndexOf("\n"), fits.lastIndexOf(". ") + 1);
  const [start, end] = [range.start, range.start + length];
  const within = passages.filter((passage) => passage.start < end && passage.end > start);
  if (length <= 0 || !within[0]) return null;
  const lineAt = (offset: number): number | null => within[0]!.startLine && text.slice(0, offset).split("\n").length;
  const passage = { ...within[0], start, end, startLine: lineAt(start), endLine: lineAt(end) };
  const hit = hitOf(note, passage, text, host.source.score);
  const source = { ...hit, cited: false, embeddedIn: citationName(host.source) };
  return { passage, source, passageIds: within.map(({ id }) => id) };
}

/** `view` has the caller's collections and privacy. Its other filters chose the notes that embed, and do not apply here. */
export async function withEmbeds(
  workspace: Workspace,
  view: View,
  prepared: Prepared,
  budget: number,
): Promise<Prepared> {
  const { store } = workspace;
  const shown: Shown[] = [];
  const found = [...prepared.found];
  let [tokens, count] = [budget * SHARE, 0];

  async function add(host: Shown, depth: number): Promise<void> {
    shown.push(host);
    if (depth === DEEPEST || count >= MOST_EMBEDS || !MAY_EMBED.test(host.source.text)) return;
    const [first] = await store.passages(host.passageIds.slice(0, 1));
    const [note] = await withFacts(store, await store.documentsById(first ? [first.documentId] : [], view.scope));
    const text = (note && (await store.texts([note.id])).get(note.id)) ?? "";
    const start = text.indexOf(host.source.text, first?.start);
    if (!note || start < 0) return;
    for (const embed of await embedsIn(
      view,
      note,
      { start, end: start + host.source.text.length },
      MOST_EMBEDS - count,
    )) {
      const verdict = (await checkDocuments(workspace, view.collections, [embed.note])).get(embed.note.id);
      const part = verdict === "changed" ? null : partOf(embed, host, tokens - FRAME_TOKENS);
      if (!part || shown.some(({ source }) => hasText(source, part.source))) continue;
      part.source.embeddedAt = text.slice(0, embed.offset).split("\n").length;
      if (verdict === "stale") part.source.stale = true;
      // With no model it is quoted as if it were the text of the passage that embeds it.
      const at = found.findIndex(
        ({ passage }) =>
          host.passageIds.includes(passage.id) && passage.start <= embed.offset && embed.offset < passage.end,
      );
      const candidate = found[at] && { ...found[at].candidate, document: embed.note };
      if (candidate)
        found.splice(at + 1, 0, { hit: part.source, passage: part.passage, candidate, noteText: embed.text });
      if (prepared.shown.some(({ source }) => hasText(source, part.source))) continue;
      tokens -= shownTokens(part.source.text) + FRAME_TOKENS;
      count++;
      await add({ source: part.source, passageIds: part.passageIds }, depth + 1);
    }
  }

  for (const each of prepared.shown) await add(each, 0);
  return { ...prepared, shown, found };
}

function hasText(source: Shown["source"], part: Shown["source"]): boolean {
  return citationName(source) === citationName(part) && source.text.includes(part.text);
}
