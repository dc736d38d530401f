/** A note's blocks as elements: what is an item, a row or code here is one in the index too. */

import type { ComponentChildren, VNode } from "preact";
import type { Block } from "../../document/blocks.ts";
import { cellRanges } from "../../document/inline.ts";
import type { Range } from "../../document/ranges.ts";
import { type Look, renderCode, renderInline, Table } from "./markdown.tsx";

/** `gap` is the text since the block before. `quotes` counts the quotations around it. */
type Node = { block: Block; gap: string; quotes: number; children: Node[] };

/** Neighbouring blocks that are drawn as one element, with the items nested in them. */
export type Group = Range & { kind: Kind; nodes: Node[] };
type Kind = "quote" | "list" | "numbered" | "table" | "heading" | "code" | "prose" | "rule";

const EMPTY_LINE = /\n[ \t>]*\n/;
const UNQUOTED_LINE = /\n[ \t]*\n/;
/** The parser makes no block of a horizontal rule. */
const RULE = /^[ \t>]*(?:[-*_][ \t]*){3,}$/m;

/** What stands before an offset on its line: indentation, and the marks of lists and quotations. */
function leadOf(text: string, at: number): string {
  return text.slice(at && text.lastIndexOf("\n", at - 1) + 1, at);
}

/** An item whose parent is not among the blocks stands at the top. */
function treeOf(text: string, blocks: Block[], from: number): Node[] {
  const top: Node[] = [];
  const items = new Map<Block | null, Node>();
  for (const [at, block] of blocks.entries()) {
    const gap = text.slice(blocks[at - 1]?.end ?? from, block.start);
    const node = { block, gap, quotes: leadOf(text, block.start).split(">").length - 1, children: [] };
    if (block.kind === "item") items.set(block, node);
    (items.get(block.parent)?.children ?? top).push(node);
  }
  return top;
}

function kindOf(text: string, { block, quotes }: Node, depth: number): Kind {
  if (quotes > depth) return "quote";
  if (block.kind === "item") return block.marker === "-" ? "list" : "numbered";
  if (block.kind === "code") return "code";
  // A row in HTML stays text, like all HTML.
  if (block.kind === "row" && text[block.start] !== "<") return "table";
  return block.name === undefined ? "prose" : "heading";
}

function continues(kind: Kind, { gap, block }: Node): boolean {
  if (kind === "quote") return !UNQUOTED_LINE.test(gap);
  if (kind === "table" && block.isHeader) return false;
  return kind === "list" || kind === "numbered" || ((kind === "prose" || kind === "table") && !EMPTY_LINE.test(gap));
}

function endOf({ block, children }: Node): number {
  return children.length > 0 ? endOf(children.at(-1)!) : block.end;
}

function rulesIn(gap: string, end: number): Group[] {
  return RULE.test(gap) ? [{ kind: "rule", nodes: [], start: end - gap.length, end }] : [];
}

function grouped(text: string, nodes: Node[], depth: number): Group[] {
  const groups: Group[] = [];
  for (const node of nodes) {
    const kind = kindOf(text, node, depth);
    const rules = rulesIn(node.gap, node.block.start);
    groups.push(...rules);
    if (groups.at(-1)?.kind !== kind || !continues(kind, node))
      groups.push({ kind, nodes: [], start: node.block.start, end: 0 });
    const group = groups.at(-1)!;
    group.nodes.push(rules.length > 0 ? { ...node, gap: "" } : node);
    group.end = endOf(node);
  }
  return groups;
}

/** `blocks` are those that overlap `shown`. */
export function groupsOf(text: string, blocks: Block[], shown: Range): Group[] {
  const rest = text.slice(blocks.at(-1)?.end ?? shown.start, shown.end);
  return [...grouped(text, treeOf(text, blocks, shown.start), 0), ...rulesIn(rest, shown.end)];
}

function heading(text: string, { level, start, textStart, textEnd }: Block, look: Look): VNode {
  const depth = level ?? text.slice(start, textStart).split("#").length - 1;
  const closing = /\s+#+$/.exec(text.slice(textStart, textEnd))?.[0] ?? "";
  // A note's headings may start at any depth and skip some, which the page's own outline must not.
  return (
    <h3 dir="auto" class={`depth-${depth}`}>
      {renderInline(text, { start: textStart, end: textEnd - closing.length }, look)}
    </h3>
  );
}

/** Without the indentation and quotation marks of its fence, or the four spaces that stand for a fence. */
function code(text: string, block: Block, look: Look): ComponentChildren {
  const width = block.textStart === block.start ? 4 : leadOf(text, block.start).length;
  const lines = text.slice(block.textStart, block.textEnd);
  const lead = `^[ \\t${leadOf(text, block.start).includes(">") ? ">" : ""}]`;
  // Code that was pasted further left than its fence keeps its shape.
  const leads = lines.matchAll(new RegExp(`${lead}{0,${width}}(?=.*[^\\s>])`, "gm"));
  const shared = Array.from(leads).reduce((least, [{ length }]) => Math.min(least, length), width);
  return renderCode(text, block, lines.replace(new RegExp(`${lead}{0,${shared}}`, "gm"), ""), look);
}

function table(text: string, rows: Block[], look: Look): VNode {
  const header = rows[0]!.isHeader ? rows[0]! : undefined;
  const alignments = ((header && text.slice(header.textEnd, header.end).match(/:?-+:?/g)) ?? []).map((rule) =>
    rule.endsWith(":") ? (rule.startsWith(":") ? "center" : "right") : undefined,
  );
  const inCell: Look = { ...look, text: (plain) => plain.replaceAll("\\|", "|") };
  const row = (Cell: "th" | "td", block: Block): VNode => {
    const cells = cellRanges(text, block);
    return (
      <tr>
        {Array.from({ length: Math.max(cells.length, alignments.length) }, (_, at) => (
          <Cell class={alignments[at]}>{cells[at] && renderInline(text, cells[at], inCell)}</Cell>
        ))}
      </tr>
    );
  };
  return (
    <Table>
      {header && <thead>{row("th", header)}</thead>}
      <tbody>{rows.slice(header ? 1 : 0).map((block) => row("td", block))}</tbody>
    </Table>
  );
}

/** It keeps the number that it is written with. */
function item(text: string, { block, children, quotes }: Node, look: Look): VNode {
  const lead = text.slice(block.start, block.textStart);
  const box = /\[.\]/.exec(lead)?.[0];
  const groups = grouped(text, children, quotes);
  // Lines directly under its own, such as an outliner's properties, are not set apart.
  const under = groups[0]?.kind === "prose" && continues("prose", children[0]!) ? groups.shift() : undefined;
  return (
    <li dir="auto" value={/^\d+/.exec(lead)?.[0]}>
      {box && `${block.task?.status === "done" ? "☑" : box === "[ ]" ? "☐" : box} `}
      {block.name === undefined
        ? renderInline(text, { start: block.textStart, end: under?.end ?? block.textEnd }, look)
        : [heading(text, block, look), under && renderInline(text, under, look)]}
      {groups.map((group) => renderGroup(text, group, look, quotes))}
    </li>
  );
}

/** `depth` counts the quotations that are already drawn around it. */
export function renderGroup(text: string, group: Group, look: Look, depth = 0): ComponentChildren {
  const { kind, nodes } = group;
  const blocks = nodes.map(({ block }) => block);
  switch (kind) {
    case "quote":
      return (
        <blockquote>
          {grouped(text, nodes, depth + 1).map((inner) => renderGroup(text, inner, look, depth + 1))}
        </blockquote>
      );
    case "list":
      return <ul>{nodes.map((node) => item(text, node, look))}</ul>;
    case "numbered":
      return <ol>{nodes.map((node) => item(text, node, look))}</ol>;
    case "table":
      return table(text, blocks, look);
    case "heading":
      return heading(text, blocks[0]!, look);
    case "code":
      return code(text, blocks[0]!, look);
    case "prose":
      return <p dir="auto">{renderInline(text, group, look)}</p>;
    case "rule":
      return <hr />;
  }
}
