/** What needs no query: notes by filter, tags and tasks. */

import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { memoryWords } from "../../document/memory-mark.ts";
import type { DocumentSummary, TagCount, Task } from "../shapes.ts";
import { address, amend, sourceAt } from "./address.ts";
import { list, queryOf } from "./api.ts";
import { FilterBar } from "./filters.tsx";
import { useLoaded, useStore } from "./state.ts";
import { Button, counted, Icon, joined, Link, Problem, Screen } from "./ui.tsx";

const PAGE = 100;

type Query = Record<string, string | undefined>;
/** `route` gives the items, and `noun` counts them. It is read again when `version` changes. */
type Props<Item> = {
  route: string;
  query: Query;
  noun?: string;
  version?: unknown;
  class: string;
  row(item: Item): ComponentChildren;
};

function List<Item>({ route, query, noun, version, class: look, row }: Props<Item>): VNode {
  const [count, setCount] = useState(PAGE);
  const { value, error, reload } = useLoaded([route, query, count, version], (signal) =>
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
  version?: unknown;
  action?(note: DocumentSummary): ComponentChildren;
};

export function Files({ query, isCounted, version, action }: FilesProps): VNode {
  useStore(address);
  const row = (note: DocumentSummary): VNode => (
    <>
      <Link to={sourceAt({ collection: note.collection, path: note.path, item: note.item })}>
        <span dir="auto">{note.title}</span>
        <small>
          {joined(memoryWords(note), isCounted ? joined(`${note.collection}/${note.path}`, note.date) : note.path)}
        </small>
      </Link>
      {action?.(note)}
    </>
  );
  return (
    <List
      route="files"
      query={query}
      noun={isCounted ? "note" : undefined}
      version={version}
      class="documents"
      row={row}
    />
  );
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
        <span dir="auto">{text}</span>
        <small>
          {joined(memoryWords({ memory }), title, !due && date)}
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
