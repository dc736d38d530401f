/** A note as it is read beside an answer. Only Markdown is rendered; all else is shown as it was read. */

import type { ComponentChildren, VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { type Block, BlockList, blocksIn } from "../../document/blocks.ts";
import { fencedBlock } from "../../document/fenced-block.ts";
import { cellRanges } from "../../document/inline.ts";
import { parseInto } from "../../document/markdown.ts";
import { unlinked, WIKILINK } from "../../document/wikilinks.ts";
import { blocksOf, type Located, overlaps, type Span, wholeLines } from "./locate.ts";
import { type Look, Table, withMarks } from "./markdown.tsx";
import { type Group, groupsOf, renderGroup } from "./note-blocks.tsx";
import { Button } from "./ui.tsx";

/** How much of a long document is shown at first on each side of the place. */
const REACH = 40_000;
/** Longer Markdown is shown as it is written, since reading it would stop the page for seconds. */
const LONGEST_RENDERED = 1_000_000;
/** Formats whose text was set in a proportional font, and has no columns to keep. */
const DOCUMENT = /\.(pdf|doc[xm]?|ppt[xm]|xls[xm]?|od[tps]|rtf|epub|x?html?|mht(ml)?|emlx?|msg|mbo?x|enex)$/i;

export function isMarkdown(path: string): boolean {
  return /\.(md|markdown|mdx|mdown|mkd|qmd|rmd)$/i.test(path);
}

type Props = Located & Pick<Look, "noteLink"> & { path: string; item?: string; text: string; asWritten: boolean };

function plain(text: string, { start, end }: Span, { shade, marks }: Located, show?: Look["text"]): ComponentChildren {
  const within = (at: number): number => Math.min(end, Math.max(start, at));
  const [from, to] = shade ? [within(shade.start), within(shade.end)] : [end, end];
  const part = (first: number, last: number): ComponentChildren =>
    withMarks(text.slice(first, last), first, marks, show);
  return [part(start, from), from < to && <span class="passage">{part(from, to)}</span>, part(to, end)];
}

/** The tables that brain's parsers write out for such a document. Their bars are not the file's. */
function tablesIn(text: string, shown: Span): Block[][] {
  const list = new BlockList();
  parseInto(list, text, shown, { isPlain: true });
  const tables: Block[][] = [];
  for (const block of list.blocks) {
    if (block.kind !== "row" || text[block.start] !== "|") continue;
    const open = tables.at(-1) ?? [];
    if (block.isHeader) tables.push([block]);
    else if (open.at(-1)?.end === block.start - 1) open.push(block);
  }
  return tables;
}

/** Nothing inside a cell is read as markup. */
function withTables(text: string, shown: Span, located: Located): ComponentChildren {
  const parts: ComponentChildren[] = [];
  let at = shown.start;
  for (const table of tablesIn(text, shown)) {
    const rows = table.map((row) => (
      <tr class={overlaps(row, located.shade) ? "shaded" : undefined}>
        {cellRanges(text, row).map(({ start, end }) => (
          <td>{withMarks(text.slice(start, end), start, located.marks, (part) => part.replaceAll("\\|", "|"))}</td>
        ))}
      </tr>
    ));
    parts.push(
      plain(text, { start: at, end: table[0]!.start }, located),
      <Table>
        <tbody>{rows}</tbody>
      </Table>,
    );
    at = table.at(-1)!.end;
  }
  return [parts, plain(text, { start: at, end: shown.end }, located)];
}

function rendered(blocks: Block[], shown: Span, props: Props): ComponentChildren {
  const { text, shade, marks, noteLink } = props;
  const fields = { kind: "fields", start: 0, end: fencedBlock(text)?.end ?? 0 } as const;
  const body = { start: Math.max(fields.end, shown.start), end: shown.end };
  const visible = [...(overlaps(fields, shown) ? [fields] : []), ...groupsOf(text, blocksIn(blocks, body), body)];
  // A page of an outliner is one list, so a shade on the whole of it would point nowhere.
  const isInner = visible.some(
    (group) =>
      overlaps(group, shade) && group.kind !== "prose" && (group.start < shade!.start - 40 || group.end > shade!.end),
  );
  const look = { marks, noteLink, shade: isInner ? shade : null };
  const linked = (written: string): ComponentChildren =>
    written
      .split(WIKILINK)
      .map((part, at) => (at % 2 ? (noteLink?.(unlinked(`[[${part}]]`), `[[${part}]]`) ?? `[[${part}]]`) : part));
  const draw = (group: Group | typeof fields): ComponentChildren => {
    const isLong = (group.kind === "prose" || group.kind === "code") && group.end - group.start > 2 * REACH;
    if (!isLong && group.kind !== "fields") return renderGroup(text, group, look);
    const part = { start: Math.max(group.start, shown.start), end: Math.min(group.end, shown.end) };
    return <pre class={group.kind}>{plain(text, part, look, isLong ? undefined : linked)}</pre>;
  };
  const first = visible.findIndex((group) => overlaps(group, shade));
  if (first < 0 || isInner) return visible.map(draw);
  const beyond = visible.findLastIndex((group) => overlaps(group, shade)) + 1;
  return [
    visible.slice(0, first).map(draw),
    <div class="passage">{visible.slice(first, beyond).map(draw)}</div>,
    visible.slice(beyond).map(draw),
  ];
}

export function NoteText(props: Props): VNode {
  const { path, item, text, asWritten, shade, marks } = props;
  const [[before, after], setReach] = useState([REACH, REACH]);
  const isRendered = !asWritten && isMarkdown(path) && text.length <= LONGEST_RENDERED;
  const blocks = useMemo(() => (isRendered ? blocksOf(text) : null), [text, isRendered]);
  const isDocument = item !== undefined || DOCUMENT.test(path);
  const centre = (marks[0] ?? shade)?.start ?? 0;
  const near = { start: Math.max(0, centre - before), end: Math.min(text.length, centre + after) };
  const lines = wholeLines(text, near);
  const shown = lines.end - lines.start < before + after + REACH ? lines : near;
  return (
    <div class="prose note">
      {shown.start > 0 && <Button onClick={() => setReach([before * 4, after])}>Show earlier text</Button>}
      {blocks && rendered(blocks, shown, props)}
      {!blocks && isDocument && (
        <div dir="auto" class="document">
          {withTables(text, shown, props)}
        </div>
      )}
      {!blocks && !isDocument && (
        <pre dir="auto" class="plain">
          {plain(text, shown, props)}
        </pre>
      )}
      {shown.end < text.length && <Button onClick={() => setReach([before, after * 4])}>Show later text</Button>}
    </div>
  );
}
