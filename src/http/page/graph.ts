/** Draws a note among its neighbours: those that link to it above, and those that it links to or resembles below. */
import type { Around } from "../shapes.ts";
import type { NoteName } from "./api.ts";
import { type Child, h, svg } from "./dom.ts";

type Kind = "backlink" | "link" | "similar";
type Neighbour = Around["note"] & { kind: Kind };

const KINDS: Record<Kind, string> = { backlink: "Links here", link: "Linked from here", similar: "Similar" };
const WIDTH = 420;
const ROW = 32;
const GAP = 40;
const MOST_A_SIDE = 12;
const LABEL_CHARS = 22;

function distinct(notes: Around["note"][], kind: Kind): Neighbour[] {
  return [...new Map(notes.map((note) => [`${note.collection}/${note.path}`, { ...note, kind }])).values()];
}

function shortened(title: string, most: number): string {
  const letters = [...title];
  return letters.length > most
    ? `${letters
        .slice(0, most - 1)
        .join("")
        .trimEnd()}…`
    : title;
}

/** Neighbours stand in two columns with their names outwards, so that no name crosses a line or another name. */
function fan(notes: Neighbour[], direction: 1 | -1, open: (note: NoteName) => void): Child {
  return notes.map((note, at) => {
    const side = at % 2 ? 1 : -1;
    const [x, y] = [side * 52, direction * (GAP + Math.floor(at / 2) * ROW)];
    const label = { x: x + side * 12, y: y + 4, "text-anchor": side > 0 ? "start" : "end" };
    const attributes = {
      class: "node",
      role: "button",
      tabindex: 0,
      "aria-label": `${KINDS[note.kind]}: ${note.title}`,
    };
    const onkeydown = ({ key }: KeyboardEvent): unknown => (key === "Enter" || key === " ") && open(note);
    return svg(
      "g",
      { class: note.kind },
      svg("path", { d: `M0 ${direction * 15}Q0 ${y} ${x} ${y}` }),
      svg(
        "g",
        { ...attributes, onclick: () => open(note), onkeydown },
        svg("title", {}, `${note.collection}/${note.path}`),
        svg("circle", { cx: x, cy: y, r: 5.5 }),
        svg("text", label, shortened(note.title, LABEL_CHARS)),
      ),
    );
  });
}

function list(heading: string, items: Child[]): Child {
  return (
    items.length > 0 && [
      h("h3", {}, heading),
      h(
        "ul",
        {},
        items.map((item) => h("li", {}, item)),
      ),
    ]
  );
}

export function drawNeighbourhood(around: Around, open: (note: NoteName) => void): Child {
  const above = distinct(around.backlinks, "backlink");
  const below = [...distinct(around.links, "link"), ...distinct(around.similar, "similar")];
  const reach = ({ length }: Neighbour[]): number => GAP - 10 + Math.ceil(Math.min(length, MOST_A_SIDE) / 2) * ROW;
  const title = shortened(around.note.title, 40);
  const pill = Math.min(WIDTH - 10, [...title].length * 7.6 + 32);
  const drawing = svg(
    "svg",
    {
      viewBox: `${-WIDTH / 2} ${-reach(above)} ${WIDTH} ${reach(above) + reach(below)}`,
      role: "group",
      "aria-label": "Neighbours",
    },
    fan(above.slice(0, MOST_A_SIDE), -1, open),
    fan(below.slice(0, MOST_A_SIDE), 1, open),
    svg("rect", { x: -pill / 2, y: -15, width: pill, height: 30, rx: 15 }),
    svg("text", { class: "centre", y: 4.5, "text-anchor": "middle" }, title),
  );
  const legend = Object.entries(KINDS).map(([kind, label]) => h("span", { class: kind }, label));
  const rest = [...above.slice(MOST_A_SIDE), ...below.slice(MOST_A_SIDE)];
  return h(
    "div",
    { class: "graph" },
    drawing,
    h("p", { class: "legend" }, above.length + below.length > 0 ? legend : "No note links to it or resembles it."),
    list(
      "More notes",
      rest.map((note) =>
        h("button", { type: "button", class: `link ${note.kind}`, onclick: () => open(note) }, note.title),
      ),
    ),
    list(
      "Tags",
      around.tags.map((tag) => `#${tag}`),
    ),
    list(
      "Facts",
      around.facts.map(({ subject, relation, object }) => `${subject} · ${relation} · ${object}`),
    ),
    list("Links that lead nowhere", around.unresolved),
  );
}
