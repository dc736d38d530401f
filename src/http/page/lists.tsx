/** What needs no query: notes by filter, tags and tasks. */

import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { citationName } from "../../document/citations.ts";
import { memoryWords } from "../../document/memory-mark.ts";
import type { DocumentSummary, FileRow, TagCount, Task } from "../shapes.ts";
import { address, amend, sourceAt } from "./address.ts";
import { list, type NoteName, queryOf } from "./api.ts";
import { listChanges } from "./changes.ts";
import { FilterBar } from "./filters.tsx";
import { renderInline } from "./markdown.tsx";
import { Sender, senderName } from "./senders.ts";
import { useLoaded, useStore } from "./state.ts";
import { Button, counted, Icon, joined, Link, Problem, Screen } from "./ui.tsx";

const PAGE = 100;

type Query = Record<string, string | undefined>;
/** `route` gives the items, and `noun` counts them. */
type Props<Item> = {
  route: string;
  query: Query;
  noun?: string;
  class: string;
  row(item: Item): ComponentChildren;
};

function List<Item>({ route, query, noun, class: look, row }: Props<Item>): VNode {
  const [count, setCount] = useState(PAGE);
  const { value, error, reload } = useLoaded([route, query, count, useStore(listChanges)], (signal) =>
    list<Item>(route, query, count, signal),
  );
  return (
    <>
      <Problem error={error} retry={reload} />
      {noun && (
        <p class="remark" role="status">
          {value && (value.total ? `${counted(value.total, noun)}.` : `No ${noun}s.`)}
        </p>
      )}
      <ul class={look}>
        {value?.items.map((item, at) => (
          <li key={at}>{row(item)}</li>
        ))}
      </ul>
      {value?.hasMore && <Button onClick={() => setCount(count + PAGE)}>Show more</Button>}
    </>
  );
}

type FilesProps = {
  query: Query;
  isCounted?: boolean;
  action?(note: DocumentSummary): ComponentChildren;
};

export function Files({ query, isCounted, action }: FilesProps): VNode {
  useStore(address);
  const row = (note: DocumentSummary): VNode => (
    <>
      <Link to={sourceAt({ collection: note.collection, path: note.path, item: note.item })}>
        <span dir="auto">{note.title}</span>
        <small>
          {isCounted && <Sender note={note} />}
          {joined(
            memoryWords(note),
            isCounted ? joined(`${note.collection}/${note.path}`, note.date) : note.path !== note.title && note.path,
            note.itemCount !== undefined && counted(note.itemCount, "item"),
          )}
        </small>
      </Link>
      {action?.(note)}
    </>
  );
  return <List route="files" query={query} noun={isCounted ? "note" : undefined} class="documents" row={row} />;
}

/** The messages, notes or days of a file of many, newest first. */
export function Items({ file }: { file: NoteName }): VNode {
  useStore(address);
  const row = ({ collection, path, item, title, date, fields }: FileRow): VNode => (
    <Link to={sourceAt({ collection, path, item })}>
      <span dir="auto">{title}</span>
      <small dir="auto">{joined(senderName(fields?.from?.[0]), date)}</small>
    </Link>
  );
  const query = { note: citationName(file), items: "true", sort: "date", fields: "from" };
  return <List route="files" query={query} class="documents items" row={row} />;
}

export function Tags(): VNode {
  const here = useStore(address);
  const row = ({ tag, count }: TagCount): VNode => (
    <Link
      to={{ view: "search", argument: "", in: here.in, folder: here.folder, since: here.since, until: here.until, tag }}
    >
      <span dir="auto">#{tag}</span> <small>{count}</small>
    </Link>
  );
  return (
    <Screen title="Tags">
      <FilterBar />
      <List route="tags" query={queryOf(here)} noun="tag" class="chips" row={row} />
    </Screen>
  );
}

function taskRow({ collection, path, item, title, line, text, status, due, date, memory }: Task): VNode {
  const isOverdue = status === "open" && due !== null && due < new Date().toLocaleDateString("sv");
  return (
    <Link to={sourceAt({ collection, path, item, startLine: line, quote: text })}>
      <Icon name={status === "open" ? "task" : "done"} />
      <span>
        <span dir="auto">{renderInline(text, { start: 0, end: text.length }, { marks: [], isInLink: true })}</span>
        <small>
          {joined(memoryWords({ memory }), title, !due && date !== title && date)}
          {due && (
            <span class={isOverdue ? "overdue" : undefined}>
              {" "}
              · {isOverdue ? "was due" : "due"} {due}
            </span>
          )}
        </small>
      </span>
    </Link>
  );
}

export function Tasks(): VNode {
  const here = useStore(address);
  const isDone = here.status === "done";
  return (
    <Screen title="Tasks">
      <FilterBar>
        <Button pressed={!isDone} onClick={() => amend({ status: undefined })}>
          Open
        </Button>
        <Button pressed={isDone} onClick={() => amend({ status: "done" })}>
          Done
        </Button>
      </FilterBar>
      <List
        route="tasks"
        query={{ ...queryOf(here), status: isDone ? "done" : "open" }}
        noun="task"
        class="tasks"
        row={taskRow}
      />
    </Screen>
  );
}
