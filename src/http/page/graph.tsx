/** Draws a note among its neighbours: those that link to it above, and those that it links to or resembles below. */

import type { ComponentChildren, VNode } from "preact";
import { citationName } from "../../document/citations.ts";
import type { Around } from "../shapes.ts";
import { type Address, sourceAt, viewAt } from "./address.ts";
import { Link } from "./ui.tsx";

type Kind = "backlink" | "link" | "similar";
type Neighbour = Around["note"] & { kind: Kind };

const KINDS: Record<Kind, string> = { backlink: "Links here", link: "Linked from here", similar: "Similar" };
const WIDTH = 420;
const ROW = matchMedia("(pointer: coarse)").matches ? 62 : 38;
const GAP = 24 + ROW / 2;
const MOST_A_SIDE = 12;
/** As in the style sheet. */
const FONT = "12.5px Inter, system-ui, sans-serif";
const LINE = 14;
const LABEL_WIDTH = WIDTH / 2 - 68;

const ruler = new OffscreenCanvas(1, 1).getContext("2d")!;

function distinct(notes: Around["note"][], kind: Kind): Neighbour[] {
  return [...new Map(notes.map((note) => [citationName(note), { ...note, kind }])).values()];
}

function widthOf(text: string, weight = 400): number {
  ruler.font = `${weight} ${FONT}`;
  return ruler.measureText(text).width;
}

/** SVG does not wrap text. What has no room on the last line becomes an ellipsis. */
function wrapped(title: string, width: number, most: number, weight?: number): string[] {
  const lines = [""];
  for (const { segment } of new Intl.Segmenter().segment(title)) {
    const [line, isLast] = [lines.at(-1)!, lines.length === most];
    if (widthOf(`${line}${segment}${isLast ? "…" : ""}`, weight) <= width) lines[lines.length - 1] += segment;
    else if (isLast) return lines.with(-1, `${line}…`);
    else {
      const cut = segment === " " ? line.length : line.lastIndexOf(" ") + 1 || line.length;
      lines.splice(-1, 1, line.slice(0, cut), line.slice(cut) + segment);
    }
  }
  return lines;
}

function addressOf({ collection, path, item }: Neighbour): Address {
  return sourceAt({ collection, path, item, tab: "links" });
}

/** Neighbours stand in two columns with their names outwards, so that no name crosses a line or another name. */
function fan(notes: Neighbour[], direction: 1 | -1): VNode[] {
  return notes.slice(0, MOST_A_SIDE).map((note, at) => {
    const side = at % 2 ? 1 : -1;
    const [x, y] = [side * 52, direction * (GAP + Math.floor(at / 2) * ROW)];
    const lines = wrapped(note.title, LABEL_WIDTH, Math.floor(ROW / LINE));
    return (
      <g key={at} class={note.kind}>
        <path d={`M0 ${direction * 15}Q0 ${y} ${x} ${y}`} />
        <Link to={addressOf(note)} class="node">
          <title>{`${KINDS[note.kind]}: ${note.title} (${note.collection}/${note.path})`}</title>
          <rect x={side > 0 ? 40 : -WIDTH / 2} y={y - ROW / 2} width={WIDTH / 2 - 40} height={ROW} fill="transparent" />
          <circle cx={x} cy={y} r={5.5} />
          <text text-anchor={side > 0 ? "start" : "end"}>
            {lines.map((line, row) => (
              <tspan x={x + side * 12} y={y + 4 + (row - (lines.length - 1) / 2) * LINE}>
                {line}
              </tspan>
            ))}
          </text>
        </Link>
      </g>
    );
  });
}

function Chips({ heading, items }: { heading: string; items: ComponentChildren[] }): VNode | null {
  if (items.length === 0) return null;
  return (
    <>
      <h3>{heading}</h3>
      <ul class="chips">
        {items.map((item, at) => (
          <li key={at}>{item}</li>
        ))}
      </ul>
    </>
  );
}

export function Neighbourhood({ around }: { around: Around }): VNode {
  const above = distinct(around.backlinks, "backlink");
  const below = [...distinct(around.links, "link"), ...distinct(around.similar, "similar")];
  const reach = ({ length }: Neighbour[]): number => 30 + Math.ceil(Math.min(length, MOST_A_SIDE) / 2) * ROW;
  const [title = ""] = wrapped(around.note.title, WIDTH - 48, 1, 600);
  const pill = widthOf(title, 600) + 32;
  const rest = [...above.slice(MOST_A_SIDE), ...below.slice(MOST_A_SIDE)];
  return (
    <div class="graph">
      <svg viewBox={`${-WIDTH / 2} ${-reach(above)} ${WIDTH} ${reach(above) + reach(below)}`}>
        <title>Neighbours</title>
        {fan(above, -1)}
        {fan(below, 1)}
        <rect x={-pill / 2} y={-15} width={pill} height={30} rx={15} />
        <text class="centre" y={4.5} text-anchor="middle">
          {title}
        </text>
      </svg>
      <p class="legend">
        {above.length + below.length > 0
          ? Object.entries(KINDS).map(([kind, label]) => <span class={kind}>{label}</span>)
          : "No note links to it or resembles it."}
      </p>
      <Chips
        heading="More notes"
        items={rest.map((note) => (
          <Link to={addressOf(note)} class={note.kind}>
            {note.title}
          </Link>
        ))}
      />
      <Chips heading="Tags" items={around.tags.map((tag) => <Link to={{ ...viewAt("search"), tag }}>#{tag}</Link>)} />
      <Chips
        heading="Facts"
        items={around.facts.map(({ subject, relation, object }) => `${subject} · ${relation} · ${object}`)}
      />
      <Chips heading="Links that lead nowhere" items={around.unresolved} />
    </div>
  );
}
