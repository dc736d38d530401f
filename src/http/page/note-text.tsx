/** A note as it is read beside an answer. Only Markdown is rendered; all else is shown as it was read. */

import type { ComponentChildren, VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { fencedBlock } from "../../document/fenced-block.ts";
import { unlinked, WIKILINK } from "../../document/wikilinks.ts";
import { type Located, overlaps, type Span, wholeLines } from "./locate.ts";
import { type Block, blocksOf, type Look, renderBlock, Table, withMarks } from "./markdown.tsx";
import { Button } from "./ui.tsx";

/** How much of a long document is shown at first on each side of the place. */
const REACH = 40_000;
/** Longer Markdown is shown as it is written, since reading it would stop the page for seconds. */
const LONGEST_RENDERED = 1_000_000;
/** Formats whose text was set in a proportional font, and has no columns to keep. */
const DOCUMENT = /\.(pdf|doc[xm]?|ppt[xm]|xls[xm]?|od[tps]|rtf|epub|x?html?|mht(ml)?|emlx?|msg|mbo?x|enex)$/i;
/** A table of such a document, as brain's parsers write it out. The bars are theirs, and not the file's. */
const TABLE = /^\|.*\|\n\|(?:---\|)+(?:\n\|.*\|$)*/gm;
const CELL = /(?<=(?<!\\)\| ).*?(?= \|)/g;

export function isMarkdown(path: string): boolean {
  return /\.(md|markdown|mdx|mdown|mkd|qmd|rmd)$/i.test(path);
}

type Props = Located & Pick<Look, "noteLink"> & { path: string; text: string; asWritten: boolean };

function plain(text: string, { start, end }: Span, { shade, marks }: Located, show?: Look["text"]): ComponentChildren {
  const within = (at: number): number => Math.min(end, Math.max(start, at));
  const [from, to] = shade ? [within(shade.start), within(shade.end)] : [end, end];
  const part = (first: number, last: number): ComponentChildren =>
    withMarks(text.slice(first, last), first, marks, show);
  return [part(start, from), from < to && <span class="passage">{part(from, to)}</span>, part(to, end)];
}

/** Nothing inside a cell is read as markup. */
function withTables(text: string, shown: Span, located: Located): ComponentChildren {
  const parts: ComponentChildren[] = [];
  let at = shown.start;
  for (const { 0: table, index } of text.slice(shown.start, shown.end).matchAll(TABLE)) {
    const start = shown.start + index;
    const rows = Array.from(table.matchAll(/^\| .*/gm), ({ 0: row, index: offset }) => (
      <tr
        class={
          overlaps({ start: start + offset, end: start + offset + row.length }, located.shade) ? "shaded" : undefined
        }
      >
        {Array.from(row.matchAll(CELL), (cell) => (
          <td>
            {withMarks(cell[0], start + offset + cell.index, located.marks, (part) => part.replaceAll("\\|", "|"))}
          </td>
        ))}
      </tr>
    ));
    parts.push(
      plain(text, { start: at, end: start }, located),
      <Table>
        <tbody>{rows}</tbody>
      </Table>,
    );
    at = start + table.length;
  }
  return [parts, plain(text, { start: at, end: shown.end }, located)];
}

function rendered(blocks: Block[], shown: Span, props: Props): ComponentChildren {
  const { text, shade, marks, noteLink } = props;
  const visible = blocks.filter((block) => overlaps(block, shown));
  // A page of an outliner is one list, so a shade on the whole block would point nowhere.
  const isInner = visible.some(
    (block) =>
      overlaps(block, shade) &&
      block.token.type !== "paragraph" &&
      (block.start < shade!.start - 40 || block.end > shade!.end),
  );
  const linked = (fields: string): ComponentChildren =>
    fields
      .split(WIKILINK)
      .map((part, at) => (at % 2 ? (noteLink?.(unlinked(`[[${part}]]`), `[[${part}]]`) ?? `[[${part}]]`) : part));
  const draw = (block: Block): ComponentChildren => {
    const isLong = block.end - block.start > 2 * REACH;
    if (!isLong && block.token.type !== "fields")
      return renderBlock(text, block, { marks, noteLink, shade: isInner ? shade : null });
    const part = { start: Math.max(block.start, shown.start), end: Math.min(block.end, shown.end) };
    return (
      <pre class={block.token.type}>
        {plain(text, part, { shade: isInner ? shade : null, marks }, isLong ? undefined : linked)}
      </pre>
    );
  };
  const first = visible.findIndex((block) => overlaps(block, shade));
  if (first < 0 || isInner) return visible.map(draw);
  const beyond = visible.findLastIndex((block) => overlaps(block, shade)) + 1;
  return [
    visible.slice(0, first).map(draw),
    <div class="passage">{visible.slice(first, beyond).map(draw)}</div>,
    visible.slice(beyond).map(draw),
  ];
}

export function NoteText(props: Props): VNode {
  const { path, text, asWritten, shade, marks } = props;
  const [[before, after], setReach] = useState([REACH, REACH]);
  const blocks = useMemo((): Block[] | null => {
    if (asWritten || !isMarkdown(path) || text.length > LONGEST_RENDERED) return null;
    const raw = text.slice(0, fencedBlock(text)?.end ?? 0);
    return [{ token: { type: "fields", raw }, start: 0, end: raw.length }, ...blocksOf(text, raw.length)];
  }, [path, text, asWritten]);
  const centre = (marks[0] ?? shade)?.start ?? 0;
  const near = { start: Math.max(0, centre - before), end: Math.min(text.length, centre + after) };
  const lines = wholeLines(text, near);
  const shown = lines.end - lines.start < before + after + REACH ? lines : near;
  return (
    <div class="prose note">
      {shown.start > 0 && <Button onClick={() => setReach([before * 4, after])}>Show earlier text</Button>}
      {blocks && rendered(blocks, shown, props)}
      {!blocks && DOCUMENT.test(path) && (
        <div dir="auto" class="document">
          {withTables(text, shown, props)}
        </div>
      )}
      {!blocks && !DOCUMENT.test(path) && (
        <pre dir="auto" class="plain">
          {plain(text, shown, props)}
        </pre>
      )}
      {shown.end < text.length && <Button onClick={() => setReach([before, after * 4])}>Show later text</Button>}
    </div>
  );
}
