import type { Highlighted } from "../shapes.ts";
import { api } from "./api.ts";
import { type App, chosenFilter, collectionPicker, type View } from "./app.ts";
import { type Child, counted, h, icon, problem, show } from "./dom.ts";
import { placeOf } from "./source-pane.ts";

type Found = Highlighted["hits"][number];

const PAUSE_MS = 150;
const LEAD_CHARS = 80;
const SNIPPET_CHARS = 280;

function tidied(text: string): string {
  return text.replace(/(?<=^|\n)(#{1,6}|[-*>]|---)(?=\s)|\*\*|`|\[\[|\]\]/g, "").toWellFormed();
}

/** From a little before the first match. Headings that open the passage are shown above it already. */
function snippet({ text, matches: all = [] }: Found): Child {
  const body = /^(?:#{1,6} .*\n+)*/.exec(text)![0].length;
  const matches = all.filter(([from]) => from >= body);
  const first = matches[0]?.[0] ?? body;
  const start = first - body > LEAD_CHARS ? Math.min(first, text.indexOf(" ", first - LEAD_CHARS) + 1 || first) : body;
  const parts: Child[] = [start > body && "… "];
  let at = start;
  for (const [from, to] of matches.filter(([, to]) => to <= start + SNIPPET_CHARS)) {
    parts.push(tidied(text.slice(at, from)), h("mark", {}, text.slice(from, to)));
    at = to;
  }
  return [parts, tidied(text.slice(at, start + SNIPPET_CHARS)), text.length > start + SNIPPET_CHARS && "…"];
}

function row({ pane }: App, hit: Found): Child {
  const section = hit.heading.split(" > ").at(-1);
  const where = [`${hit.collection}/${hit.path}`, placeOf(hit), hit.date].filter(Boolean).join(" · ");
  const parts = [
    h("strong", { dir: "auto" }, hit.title, section && section !== hit.title && h("span", {}, ` › ${section}`)),
    h("small", {}, where),
    h("span", { dir: "auto" }, snippet(hit)),
  ];
  return h("li", {}, h("button", { type: "button", class: "hit", onclick: () => pane.open(hit) }, parts));
}

function summary({ hits, corrected, pending }: Highlighted): string {
  return [
    hits.length === 0
      ? "Nothing found."
      : `${counted(hits.length, "passage")}${corrected ? ` for “${corrected}”` : ""}.`,
    pending.files > 0 ? `${counted(pending.files, "file")} still to be indexed.` : "",
  ].join(" ");
}

/** A word that is still being typed is tried as the start of one, if it finds nothing as it is. */
async function find(app: App, query: string, signal: AbortSignal): Promise<Highlighted> {
  const ask = (words: string): Promise<Highlighted> =>
    api("POST", "search", { query: words, highlight: true, ...chosenFilter(app) }, signal);
  const whole = await ask(query);
  const last = /(?:^|\s)(\p{L}{2,})$/u.exec(query)?.[1]?.toLowerCase();
  const isMatched = ({ text, matches = [] }: Found): boolean =>
    matches.some(([from, to]) => text.slice(from, to).toLowerCase().startsWith(last!.slice(0, 3)));
  if (!last || whole.hits.some(isMatched)) return whole;
  const begun = await ask(`${query}*`);
  return begun.hits.some(isMatched) ? begun : whole;
}

export const searchView: View = (app, given, left) => {
  const input = h("input", {
    type: "search",
    placeholder: "Search the notes",
    "aria-label": "Search",
    value: given,
    autofocus: true,
  });
  const status = h("p", { class: "remark", role: "status" });
  const results = h("ol", { class: "hits" });
  let searching = new AbortController();

  async function run(pause: number): Promise<void> {
    searching.abort();
    searching = new AbortController();
    const signal = AbortSignal.any([searching.signal, left]);
    await new Promise((resolve) => setTimeout(resolve, pause));
    if (signal.aborted) return;
    const query = input.value.toWellFormed();
    history.replaceState(null, "", `#/search/${encodeURIComponent(query)}`);
    try {
      const result = query.trim() ? await find(app, query, signal) : null;
      show(status, result ? summary(result) : 'Plain words, "a phrase", -without, prefix* or field:word.');
      show(
        results,
        result?.hits.map((hit) => row(app, hit)),
      );
    } catch (error) {
      if (!signal.aborted) show(status, problem(error));
    }
  }

  function step(event: KeyboardEvent): void {
    const by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const stops: HTMLElement[] = [input, ...results.querySelectorAll("button")];
    const at = stops.indexOf(event.target as HTMLElement);
    if (!by || at < 0) return;
    event.preventDefault();
    stops[at + by]?.focus();
  }

  input.addEventListener("input", () => run(PAUSE_MS));
  void run(0);
  const bar = h(
    "div",
    { class: "search-bar" },
    icon("search"),
    input,
    collectionPicker(app, () => run(0)),
  );
  return h(
    "section",
    { class: "scroller", onkeydown: step },
    h("div", { class: "column" }, h("h1", {}, "Search"), bar, status, results),
  );
};
