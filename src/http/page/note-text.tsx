/** A note as it is read beside an answer. Only Markdown is rendered; all else is shown character for character. */
import type { ComponentChildren, VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { type Located, type Span, wholeLines } from "./locate.ts";
import { type Block, blocksOf, type Look, renderBlock, withMarks } from "./markdown.tsx";
import { Button } from "./ui.tsx";

/** How much of a long document is shown at first on each side of the place. */
const REACH = 40_000;
/** Longer Markdown is shown as it is written, since reading it would stop the page for seconds. */
const LONGEST_RENDERED = 1_000_000;
const FRONT_MATTER = /^---\n.*?\n---(?=\n|$)/s;
/** Formats whose text was set in a proportional font, and has no columns to keep. */
const DOCUMENT = /\.(pdf|doc[xm]?|ppt[xm]|od[tp]|rtf|epub|x?html?|eml|mbox)$/i;

export function isMarkdown(path: string): boolean {
  return /\.(md|markdown|mdx|mdown|mkd|qmd|rmd)$/i.test(path);
}

type Props = Located & Pick<Look, "noteLink"> & { path: string; text: string; asWritten: boolean };

function plain(text: string, { start, end }: Span, { shade, marks }: Located): ComponentChildren {
  const within = (at: number): number => Math.min(end, Math.max(start, at));
  const [from, to] = shade ? [within(shade.start), within(shade.end)] : [end, end];
  const part = (first: number, last: number): ComponentChildren => withMarks(text.slice(first, last), first, marks);
  return [part(start, from), from < to && <span class="passage">{part(from, to)}</span>, part(to, end)];
}

function rendered(blocks: Block[], shown: Span, props: Props): ComponentChildren {
  const { text, shade, marks, noteLink } = props;
  const overlaps = (a: Span, b: Span | null): boolean => b !== null && a.start < b.end && b.start < a.end;
  const visible = blocks.filter((block) => overlaps(block, shown));
  const draw = (block: Block): ComponentChildren => {
    const isLong = block.end - block.start > 2 * REACH;
    if (!isLong && block.token.type !== "fields") return renderBlock(text, block, { marks, noteLink });
    const part = { start: Math.max(block.start, shown.start), end: Math.min(block.end, shown.end) };
    return <pre class={block.token.type}>{plain(text, part, { shade: isLong ? shade : null, marks })}</pre>;
  };
  const first = visible.findIndex((block) => overlaps(block, shade));
  if (first < 0) return visible.map(draw);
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
    const raw = FRONT_MATTER.exec(text)?.[0] ?? "";
    return [{ token: { type: "fields", raw }, start: 0, end: raw.length }, ...blocksOf(text, raw.length)];
  }, [path, text, asWritten]);
  const centre = (marks[0] ?? shade)?.start ?? 0;
  const near = { start: Math.max(0, centre - before), end: Math.min(text.length, centre + after) };
  const lines = wholeLines(text, near);
  const shown = lines.end - lines.start < before + after + REACH ? lines : near;
  return (
    <div class="prose note">
      {shown.start > 0 && <Button onClick={() => setReach([before * 4, after])}>Show earlier text</Button>}
      {blocks ? (
        rendered(blocks, shown, props)
      ) : (
        <pre dir="auto" class={DOCUMENT.test(path) ? "plain document" : "plain"}>
          {plain(text, shown, props)}
        </pre>
      )}
      {shown.end < text.length && <Button onClick={() => setReach([before, after * 4])}>Show later text</Button>}
    </div>
  );
}
