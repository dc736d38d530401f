/** `[[Note#Heading|label]]` and `![[Note]]`, as Obsidian, Logseq and their like write them. */

/** `anchor` is a heading or `^block`, or empty. `label` is what is displayed. */
export type Wikilink = { target: string; anchor: string; label: string };

/** Its one group is what stands between the brackets. */
export const WIKILINK = /!?\[\[([^[\]\n]{1,500})\]\]/g;
const WHOLE = new RegExp(`^#?${WIKILINK.source}$`);

/** In a table the pipe is escaped. */
export function readWikilink(inside: string): Wikilink {
  const [, place, label] = /^(.*?)(?:\\?\|(.*))?$/s.exec(inside)!;
  const [, target, anchor] = /^([^#^]*)#?(.*)$/s.exec(place!)!;
  return { target: target!.trim(), anchor: anchor!.trim(), label: label ?? place! };
}

/** What a value names, with its anchor, when the whole of it is one link. Any other value stays as it is. */
export function unlinked(value: string): string {
  return WHOLE.exec(value)?.[1]?.replace(/\\?\|.*/, "") ?? value;
}

/** Each link becomes the words that are displayed for it. */
export function withLinkLabels(text: string): string {
  return text.replace(WIKILINK, (_, inside) => readWikilink(inside).label);
}

/** Spares the search for embeds in a text that has none. */
export const MAY_EMBED = /!\[\[|\{\{embed|\(\([\da-f]{8}-/;
