/** The dated lines about a subject, or of a period, day by day. */

import type { VNode } from "preact";
import { citationName } from "../../document/citations.ts";
import { attributed, repeats } from "../../document/dated-lines.ts";
import { memoryWords } from "../../document/memory-mark.ts";
import type { TimelinePage } from "../shapes.ts";
import { type Address, address, amend, sourceAt } from "./address.ts";
import { api, queryOf } from "./api.ts";
import { listChanges } from "./changes.ts";
import { FilterBar } from "./filters.tsx";
import { Sender } from "./senders.ts";
import { pause, useLoaded, useStore } from "./state.ts";
import { Button, counted, Icon, joined, Link, Problem, Screen } from "./ui.tsx";

const PAUSE_MS = 300;
const PAGE = 50;
/** The most that the server gives at once. */
const MOST_ENTRIES = 500;

async function load(here: Address, signal: AbortSignal): Promise<TimelinePage> {
  await pause(PAUSE_MS);
  const limit = String(Math.min(MOST_ENTRIES, Number(here.top)) || PAGE);
  const query = Object.entries({ ...queryOf(here), subject: here.argument.trim(), limit });
  const given = new URLSearchParams(query.flatMap(([name, value]) => (value ? [[name, value]] : [])));
  return api("GET", `timeline?${given}`, { signal });
}

function summary({ subject, entries, more, partial, undated, unknown, corrected, pending }: TimelinePage): string {
  const days = counted(new Set(entries.map(({ date }) => date)).size, "day");
  const none = subject ? "No dated line is about that." : "No dated notes.";
  return [
    entries.length === 0 ? none : `${more ? "The first " : ""}${days}${corrected ? ` for “${corrected}”` : ""}.`,
    unknown && `No note has ${unknown.map((word) => `“${word}”`).join(" or ")}.`,
    undated > 0 && `${counted(undated, "matching note")} with no date not shown.`,
    partial && "There were too many to look at them all: choose a shorter period.",
    pending.files > 0 && `${counted(pending.files, "file")} still to be indexed.`,
  ]
    .filter(Boolean)
    .join(" ");
}

function Entry({ entry }: { entry: TimelinePage["entries"][number] }): VNode {
  const { collection, path, item, lines, moreLines, stale } = entry;
  return (
    <div class="entry">
      <small>
        <Sender note={entry} />
        {joined(memoryWords(entry), item && entry.title, `${collection}/${path}`, stale && "as last indexed")}
      </small>
      {lines.map((line, at) => (
        <Link
          key={at}
          to={sourceAt({ collection, path, item, startLine: line.line, page: line.page, quote: line.text })}
        >
          <span dir="auto">{attributed(line)}</span>
          {line.again && <small>{repeats(line.again)}</small>}
        </Link>
      ))}
      {moreLines && (
        <Link to={sourceAt({ collection, path, item, startLine: lines[0]!.line, page: lines[0]!.page })}>
          <small>{counted(moreLines, "more line")} in the note</small>
        </Link>
      )}
    </div>
  );
}

export function Timeline(): VNode {
  const here = useStore(address);
  const { value, error, reload } = useLoaded(
    [here.argument, here.top, queryOf(here), useStore(listChanges)],
    (signal) => load(here, signal),
  );
  const entries = value?.entries ?? [];
  return (
    <Screen title="Timeline">
      <div class="search-bar">
        <Icon name="clock" />
        <input
          type="search"
          placeholder="A subject, or a period such as last month"
          aria-label="Subject"
          dir="auto"
          value={here.argument}
          onInput={({ currentTarget }) => amend({ argument: currentTarget.value, top: undefined })}
        />
      </div>
      <FilterBar />
      <Problem error={error} retry={reload} />
      <p class="remark" role="status">
        {value && summary(value)}
      </p>
      <ol class="timeline">
        {[...new Set(entries.map(({ date }) => date))].map((day) => (
          <li key={day}>
            <h2>
              <time dateTime={day}>{day}</time>
            </h2>
            {entries.map((entry) => entry.date === day && <Entry key={citationName(entry)} entry={entry} />)}
          </li>
        ))}
      </ol>
      {value?.more &&
        (entries.length < MOST_ENTRIES ? (
          <Button onClick={() => amend({ top: String(entries.length + 2 * PAGE) })}>Show more</Button>
        ) : (
          <Button onClick={() => amend({ since: entries.at(-1)!.date, top: undefined })}>Show later days</Button>
        ))}
    </Screen>
  );
}
