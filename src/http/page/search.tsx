import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { fencedBlock } from "../../document/fenced-block.ts";
import { memoryWords } from "../../document/memory-mark.ts";
import type { Highlighted } from "../shapes.ts";
import { type Address, address, amend, FILTERS, sourceAt } from "./address.ts";
import { api, filtersOf, queryOf } from "./api.ts";
import { listChanges } from "./changes.ts";
import { FilterBar } from "./filters.tsx";
import { Files } from "./lists.tsx";
import { withMarks } from "./markdown.tsx";
import { isMarkdown } from "./note-text.tsx";
import { Sender } from "./senders.ts";
import { placeName } from "./source-pane.tsx";
import { pause, useLoaded, useStore } from "./state.ts";
import { Button, counted, Icon, joined, Link, Problem, Remark, Screen } from "./ui.tsx";

type Found = Highlighted["hits"][number];

const PAUSE_MS = 150;
const LEAD_CHARS = 80;
const SNIPPET_CHARS = 280;
/** The most that the server gives. */
const MOST_HITS = 200;
const MORE_HITS = 30;
/** A score is the confidence that the notes cover the query. */
const WEAK_SCORE = 0.5;
const MAIL_HEADERS = /^From: .*\n(?:[\w ]+: .*\n)*\n/;

/** From a little before the first match, as written. The front matter, headings or mail headers that open the passage are left out. */
function snippet({ text, path, startLine, matches: all = [] }: Found): ComponentChildren {
  const headers = startLine === null ? MAIL_HEADERS.exec(text)?.[0].length : 0;
  const fields = (isMarkdown(path) ? fencedBlock(text)?.end : headers) ?? 0;
  const opening = isMarkdown(path) ? fields + /^\n*(?:#{1,6} .*\n+)*/.exec(text.slice(fields))![0].length : fields;
  const isOnlyMatch = all.length > 0 && all.every(([start]) => start < opening) && fields > 0;
  const headings = isOnlyMatch || opening === text.length ? 0 : opening;
  const marks = all.flatMap(([start, end]) => (start >= headings ? { start, end } : []));
  const first = marks[0]?.start ?? headings;
  const start =
    first - headings > LEAD_CHARS ? Math.min(first, text.indexOf(" ", first - LEAD_CHARS) + 1 || first) : headings;
  const part = text.slice(start, start + SNIPPET_CHARS).toWellFormed();
  return [start > headings && "… ", withMarks(part, start, marks), text.length > start + SNIPPET_CHARS && "…"];
}

function matchedWords({ text, matches = [] }: Found): string[] {
  return [...new Set(matches.map(([from, to]) => text.slice(from, to).toLowerCase()))];
}

function Hit({ hit }: { hit: Found }): VNode {
  const section = hit.heading.split(" > ").at(-1);
  return (
    <Link class="hit" to={sourceAt({ ...hit, words: matchedWords(hit).join(" ") })}>
      <strong dir="auto">
        {hit.title}
        {section && section !== hit.title && <span> › {section}</span>}
      </strong>
      <small>
        <Sender note={hit} />
        {joined(memoryWords(hit), `${hit.collection}/${hit.path}`, placeName(hit), hit.date)}
      </small>
      <span dir="auto">{snippet(hit)}</span>
    </Link>
  );
}

function summary({ hits, corrected, pending }: Highlighted, isWeak: boolean): string {
  const found = `${counted(hits.length, "passage")}${corrected ? ` for “${corrected}”` : ""}.`;
  const weak = "Nothing found with these words. These weak matches are only the closest in meaning.";
  const waiting = pending.files > 0 ? ` ${counted(pending.files, "file")} still to be indexed.` : "";
  return (hits.length === 0 ? "Nothing found." : isWeak ? weak : found) + waiting;
}

/** A word that is still being typed is tried as the start of one, if it finds nothing as it is. */
async function find(here: Address, signal: AbortSignal): Promise<Highlighted | null> {
  const query = here.argument.toWellFormed();
  if (!query.trim()) return null;
  await pause(PAUSE_MS);
  const limit = Math.min(MOST_HITS, Number(here.top)) || undefined;
  const ask = (words: string): Promise<Highlighted> =>
    api("POST", "search", { body: { query: words, highlight: true, limit, ...filtersOf(here) }, signal });
  const whole = await ask(query);
  const last = /(?:^|\s)(\p{L}{2,})$/u.exec(query)?.[1]?.toLowerCase();
  const isMatched = (hit: Found): boolean => matchedWords(hit).some((word) => word.startsWith(last!.slice(0, 3)));
  if (!last || whole.hits.some(isMatched)) return whole;
  const begun = await ask(`${query}*`);
  return begun.hits.some(isMatched) ? begun : whole;
}

function step(event: KeyboardEvent): void {
  const by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const stops = [...document.querySelectorAll<HTMLElement>("[type=search], .hit")];
  const at = stops.indexOf(event.target as HTMLElement);
  if (!by || at < 0) return;
  event.preventDefault();
  stops[at + by]?.focus();
}

export function Search(): VNode {
  const here = useStore(address);
  const { argument: query, top } = here;
  const { value, error, reload } = useLoaded([query, top, filtersOf(here), useStore(listChanges)], (signal) =>
    find(here, signal),
  );
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    if (!here.source && !here.tag) input.current!.focus();
    addEventListener("keydown", step);
    return () => removeEventListener("keydown", step);
  }, []);
  const hits = value?.hits ?? [];
  const isWeak = hits.every(({ matches = [], score }) => matches.length === 0 && score < WEAK_SCORE);
  const isListing = !query.trim() && FILTERS.some((name) => here[name]);
  return (
    <Screen title="Search">
      <div class="search-bar">
        <Icon name="search" />
        <input
          ref={input}
          type="search"
          placeholder="Search the notes"
          aria-label="Search"
          dir="auto"
          value={query}
          onInput={({ currentTarget }) => amend({ argument: currentTarget.value, top: undefined })}
        />
      </div>
      <FilterBar />
      <Problem error={error} retry={reload} />
      {isListing ? (
        <Files query={{ ...queryOf(here), sort: "date" }} isCounted />
      ) : (
        <p class="remark" role="status">
          {value ? summary(value, isWeak) : 'Plain words, "a phrase", -without, prefix* or field:word.'}
        </p>
      )}
      <ol class={isWeak ? "hits weak" : "hits"}>
        {hits.map((hit) => (
          <li key={hit.id}>
            <Hit hit={hit} />
          </li>
        ))}
      </ol>
      {value?.more &&
        !isWeak &&
        (hits.length < MOST_HITS ? (
          <Button onClick={() => amend({ top: String(Math.max(hits.length * 2, MORE_HITS)) })}>Show more</Button>
        ) : (
          <Remark>There are more. Add a word or a filter to narrow the search.</Remark>
        ))}
    </Screen>
  );
}
